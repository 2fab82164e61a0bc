#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "grid/impact/region.hpp"

namespace vshake {

/// Reads the borders, waters and rivers of a base map, for drawing.
std::vector<Shape> shapes_of(std::string_view base_map_geojson);

/// Writes the dashboard's base map: the shapes, and the largest places as the layer "town".
std::string region_geojson(const Region& region);

}  // namespace vshake
