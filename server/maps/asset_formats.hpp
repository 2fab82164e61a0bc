#pragma once

// How a site raster and a region are stored. These formats are released: add to them, and change nothing.

#include <string>
#include <string_view>

#include "grid/impact/region.hpp"
#include "grid/prediction/site_raster.hpp"

namespace vshake {

std::string to_bytes(const SiteRaster& raster);
SiteRaster site_raster_from_bytes(std::string_view bytes);

std::string to_bytes(const Region& region);
Region region_from_bytes(std::string_view bytes);

}  // namespace vshake
