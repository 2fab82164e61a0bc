#pragma once

#include <string>

#include "grid/impact/region.hpp"
#include "grid/products/common/published_map.hpp"
#include "grid/products/common/spreadsheet.hpp"

namespace vshake {

/// Every place on the grid, worst first.
std::string make_places_csv(const PublishedMap& map, const Region& region, CsvStyle style);

}  // namespace vshake
