#pragma once

#include <string>

#include "grid/impact/region.hpp"
#include "grid/products/common/published_map.hpp"

namespace vshake {

/// The layers event, zones, contours, stations and places.
std::string make_geopackage(const PublishedMap& map, const Region& region);

}  // namespace vshake
