#pragma once

#include <map>
#include <string>
#include <string_view>
#include <vector>

#include "core/base/json_fwd.hpp"
#include "core/domain/location.hpp"
#include "core/domain/quantity.hpp"
#include "core/formats/inputs.hpp"

namespace vshake {

/// A hospital, a dam or anything else that someone must inspect after strong shaking.
struct Facility {
    std::string id;  ///< the operator's own; may be empty
    std::string name;
    std::string type;
    Location location;
    std::map<Quantity, double> thresholds;  ///< of the core quantities, in the units of their GeoTIFFs
    /// The list's other columns, such as a risk class, by their headings.
    std::vector<std::pair<std::string, std::string>> details;

    bool operator==(const Facility&) const = default;
};

inline constexpr std::size_t max_facilities = 50'000;
inline constexpr std::size_t max_facility_detail_columns = 40;

struct FacilityList {
    std::vector<Facility> facilities;
    std::vector<Refusal> refused;
    std::vector<std::string> warnings;
};

/// CSV or GeoJSON points; docs/impact.md has the columns. Throws InputError if the file as a whole cannot be read.
FacilityList read_facilities(std::string_view bytes);

/// Names the threshold's column, such as "threshold_pga_cm_s2".
std::string threshold_name(Quantity quantity);

/// Lists the headings of all the details, in the order in which they first occur.
std::vector<std::string> detail_headings(const std::vector<Facility>& facilities);

/// Has the keys that read_facilities() takes as columns.
Json to_json(const Facility& facility);
Json to_json(const std::vector<Facility>& facilities);
/// Reads a facility list back from the JSON that to_json() wrote.
std::vector<Facility> facilities_from_json(const Json& json);

}  // namespace vshake
