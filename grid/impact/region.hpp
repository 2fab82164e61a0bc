#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "core/base/language.hpp"
#include "core/domain/location.hpp"
#include "grid/impact/building_stock.hpp"

namespace vshake {

using Ring = std::vector<Location>;

/// A town or a commune, with all its people at one point.
struct Place {
    std::string name;
    std::string country;  ///< ISO 3166, two letters
    std::string county;   ///< may be empty
    Location location;
    std::int64_t population = 0;
    std::string siruta;                      ///< Romania's code of the town or commune; may be empty
    std::vector<std::vector<Ring>> outline;  ///< polygons, each an outer ring and its holes; may be empty
    std::optional<BuildingStock> buildings;

    bool operator==(const Place&) const = default;
};

/// One feature of the base map.
struct Shape {
    std::string layer;  ///< country, county, water or river
    std::string name;
    std::vector<std::vector<Location>> lines;  ///< a river's lines, or an area's rings with its holes
};

/// The agency's own instruction for each level of damage, from none to heavy. It is empty where there is none.
using Actions = std::array<BilingualText, 4>;

/// Who lives under the map, what is drawn with it, and who issues it.
struct Region {
    std::vector<Place> places;
    bool has_own_places = false;   ///< the operator supplied them, so GeoNames is not credited
    std::string places_source;     ///< the credit that the operator's file gives, if any
    std::string county_code;       ///< set if the places are those of one county alone
    std::vector<Place> landmarks;  ///< in that case, the whole region's towns, to say where an epicentre is
    std::string base_map_geojson;
    std::vector<Shape> shapes;  ///< of base_map_geojson
    std::string cap_sender;
    std::string issuer;
    Actions actions;
    std::vector<std::string> warnings;  ///< from reading the places file, for the operator
};

/// How many towns the base map and impact.json list.
inline constexpr std::size_t listed_town_count = 400;

}  // namespace vshake
