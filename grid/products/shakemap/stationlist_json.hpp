#pragma once

#include <string>

#include "grid/products/common/published_map.hpp"

namespace vshake {

/// As USGS ShakeMap 4 writes it, with MSK-64 for MMI.
std::string make_stationlist_json(const PublishedMap& map);

}  // namespace vshake
