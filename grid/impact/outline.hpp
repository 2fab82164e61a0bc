#pragma once

#include <vector>

#include "core/base/json_fwd.hpp"
#include "grid/impact/region.hpp"

namespace vshake {

/// Reads the coordinates of a GeoJSON MultiPolygon. Throws InputError if they are malformed.
std::vector<std::vector<Ring>> polygons_of(const Json& coordinates);

/// Writes them.
Json coordinates_of_polygons(const std::vector<std::vector<Ring>>& polygons);

}  // namespace vshake
