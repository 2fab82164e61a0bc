#pragma once

#include <string>

#include "grid/impact/region.hpp"
#include "grid/products/published_map.hpp"
#include "grid/products/wording.hpp"

namespace vshake {

/// The map with its title, legend and warnings, 1,800 pixels wide.
std::string make_map_png(const PublishedMap& map, const Region& region, Language language);

}  // namespace vshake
