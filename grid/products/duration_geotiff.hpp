#pragma once

#include <string>

#include "core/models/vrancea_duration_2023.hpp"
#include "grid/products/common/published_map.hpp"

namespace vshake {

/// Band 1 is the median in seconds, and band 2 its sigma in ln units.
std::string make_duration_geotiff(const PublishedMap& map, SignificantDuration which);

}  // namespace vshake
