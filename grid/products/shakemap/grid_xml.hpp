#pragma once

#include <string>

#include "grid/products/common/published_map.hpp"

namespace vshake {

/// Writes these files as USGS ShakeMap 4 does, except that the columns MMI and STDMMI hold MSK-64.
std::string make_grid_xml(const PublishedMap& map);
std::string make_uncertainty_xml(const PublishedMap& map);

}  // namespace vshake
