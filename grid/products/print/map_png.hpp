#pragma once

#include <string>

#include "grid/impact/region.hpp"
#include "grid/products/common/published_map.hpp"
#include "grid/products/common/wording.hpp"

namespace vshake {

/// The map with its title, legend and warnings, 1,800 pixels wide.
std::string make_map_png(const PublishedMap& map, const Region& region, Language language);

}  // namespace vshake
