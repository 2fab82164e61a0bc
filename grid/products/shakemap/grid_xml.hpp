#pragma once

#include <string>

#include "grid/products/common/published_map.hpp"

namespace vshake {

/// As USGS ShakeMap 4 writes them, except that the columns MMI and STDMMI hold MSK-64.
std::string make_grid_xml(const PublishedMap& map);
std::string make_uncertainty_xml(const PublishedMap& map);

}  // namespace vshake
