#pragma once

#include <string>

#include "grid/products/common/published_map.hpp"

namespace vshake {

/// Writes the file as USGS ShakeMap 4 does: the rupture, or failing one, the hypocentre.
std::string make_rupture_json(const PublishedMap& map);

}  // namespace vshake
