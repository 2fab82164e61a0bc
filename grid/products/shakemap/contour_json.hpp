#pragma once

#include <string>

#include "grid/products/common/published_map.hpp"

namespace vshake {

/// cont_mmi.json of USGS ShakeMap 4, with the lines of contours.geojson.
std::string make_contour_json(const PublishedMap& map);

}  // namespace vshake
