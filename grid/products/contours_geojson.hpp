#pragma once

#include <string>

#include "grid/products/isolines.hpp"
#include "grid/products/map_label.hpp"

namespace vshake {

/// One MultiLineString for each half degree that the map crosses.
std::string make_contours_geojson(const Isolines& isolines, const MapLabel& label);

}  // namespace vshake
