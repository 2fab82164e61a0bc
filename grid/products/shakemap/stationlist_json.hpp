#pragma once

#include <string>

#include "grid/products/common/published_map.hpp"

namespace vshake {

/// Writes the file as USGS ShakeMap 4 does, with MSK-64 for MMI.
std::string make_stationlist_json(const PublishedMap& map);

}  // namespace vshake
