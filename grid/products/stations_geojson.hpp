#pragma once

#include <string>

#include "grid/mapping/map_fit.hpp"
#include "grid/products/common/map_label.hpp"

namespace vshake {

/// Every station and report: its values, the prediction, the residual, and whether it was used or why not.
std::string make_stations_geojson(const MapFit& fit, const MapLabel& label);

}  // namespace vshake
