#pragma once

#include <string>

#include "grid/products/published_map.hpp"

namespace vshake {

/// For Google Earth: the zones, the epicentre, and the stations and reports.
std::string make_kmz(const PublishedMap& map);

}  // namespace vshake
