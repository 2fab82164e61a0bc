#pragma once

#include <vector>

#include "grid/impact/region.hpp"
#include "grid/products/common/published_map.hpp"
#include "grid/products/print/map_view.hpp"

namespace vshake {

/// Names the largest towns and numbers the zones, clear of each other and of the boxes that are `taken`.
void draw_map_labels(Canvas& canvas, const MapView& view, const PublishedMap& map, const Region& region,
                     std::vector<Box> taken, Language language);

void draw_town_mark(Canvas& canvas, Point at);

}  // namespace vshake
