#pragma once

#include <string>

#include "grid/products/common/published_map.hpp"

namespace vshake {

/// Writes a file for Google Earth with the zones, the epicentre, and the stations and reports.
std::string make_kmz(const PublishedMap& map);

}  // namespace vshake
