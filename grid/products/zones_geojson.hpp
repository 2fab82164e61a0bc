#pragma once

#include <string>

#include "grid/products/common/isolines.hpp"
#include "grid/products/common/map_label.hpp"

namespace vshake {

/// One valid MultiPolygon for each degree on the map. Together they tile the raster, with no gap or overlap.
std::string make_zones_geojson(const Lattice& lattice, const Raster& intensity, const Isolines& isolines,
                               const MapLabel& label);

}  // namespace vshake
