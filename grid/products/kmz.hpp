#pragma once

#include <string>

#include "grid/products/common/published_map.hpp"

namespace vshake {

/// For Google Earth: the zones, the epicentre, and the stations and reports.
std::string make_kmz(const PublishedMap& map);

}  // namespace vshake
