#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "core/base/json_fwd.hpp"
#include "grid/impact/region.hpp"

namespace vshake {

inline constexpr std::size_t max_places = 100'000;

/// CSV or GeoJSON points with name, country, county (optional), lon, lat and population. A row left out would
/// silently lose people, so a bad one throws InputError, naming it. Adds to `warnings`, if given.
std::vector<Place> read_places(std::string_view bytes, std::vector<std::string>* warnings = nullptr);

/// The place's buildings, under the names of their columns; an empty object if it has none.
Json buildings_json(const Place& place);

}  // namespace vshake
