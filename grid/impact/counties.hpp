#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "grid/impact/region.hpp"

namespace vshake {

struct County {
    std::string_view code;  ///< as on number plates
    std::string_view name;
};

/// Finds one of Romania's counties by its code or its name, in any letter case, with or without diacritics.
const County* find_county(std::string_view code_or_name);
/// Null for a place abroad, or with no known county.
const County* county_of(const Place& place);
bool is_sector_of_bucharest(const Place& place);
/// Throws InputError naming `field`.
const County& required_county(const std::string& field, std::string_view code_or_name);

/// Finds the county at that point: by the communes' outlines, or else by the base map's rougher borders.
const County* county_at(const Region& region, Location location);

/// Keeps one county's places. Throws InputError if it has none.
Region only_county(const Region& region, const County& county);
/// The box around these places and their outlines. There must be at least one.
Bounds bounds_of(const std::vector<const Place*>& places);

/// Lists the places to name on a map, without outlines and with Bucharest's sectors as one city.
std::vector<Place> towns_of(const std::vector<Place>& places);

/// Tells whether the point is inside, by the even-odd rule.
bool is_inside(const std::vector<Ring>& rings, Location at);

}  // namespace vshake
