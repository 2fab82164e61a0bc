#pragma once

#include <map>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "core/base/json_fwd.hpp"
#include "grid/impact/counties.hpp"

namespace vshake {

/// Names one of Romania's towns or communes in a way that outlasts a change of the list of places.
struct PlaceName {
    std::string county_code;
    std::string name;
    std::string siruta;  ///< may be empty
    Location location;

    bool operator==(const PlaceName&) const = default;
};

/// The place must be in one of Romania's counties.
PlaceName name_of(const Place& place);
Json to_json(const PlaceName& place);
PlaceName place_name_from_json(const Json& json);

/// Finds Romania's places by their codes, their names or a point. The places must outlive it.
class PlaceIndex {
public:
    explicit PlaceIndex(const std::vector<Place>& places);

    /// Null if no place has that code.
    const Place* with_siruta(const std::string& siruta) const;
    /// Gives the county's places of that name, however it is spelt. There can be two.
    std::vector<const Place*> named(const County& county, const std::string& name) const;
    /// Finds a stored place in the present list: by its SIRUTA code, by its name, or else as the nearest place. If none
    /// is found in the same county, the stored name is returned unchanged.
    PlaceName current(const PlaceName& place) const;
    /// Null if the nearest place is over 15 km away, or is abroad.
    const Place* nearest(Location location) const;

private:
    std::map<std::string, const Place*> by_siruta_;
    std::map<std::pair<const County*, std::string>, std::vector<const Place*>> by_name_;
    std::multimap<double, const Place*> by_lat_;
};

}  // namespace vshake
