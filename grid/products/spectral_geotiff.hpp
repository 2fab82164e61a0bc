#pragma once

#include <string>

#include "grid/products/common/published_map.hpp"

namespace vshake {

/// Maps one of the spectral_quantities, laid out like pga.tif. Its own warnings follow the map's.
std::string make_spectral_geotiff(const PublishedMap& map, Quantity quantity);

}  // namespace vshake
