#pragma once

#include <string>

#include "grid/products/common/isolines.hpp"
#include "grid/products/common/map_label.hpp"

namespace vshake {

/// One MultiLineString for each half degree that the map crosses.
std::string make_contours_geojson(const Isolines& isolines, const MapLabel& label);

}  // namespace vshake
