#pragma once

#include <vector>

#include "grid/mapping/map_fit.hpp"

namespace vshake {

/// Every reason to trust this map less, the gravest first. docs/products.md lists the codes.
std::vector<Warning> warnings_of(const MapFit& fit);

/// Whether a station's intensity came from Constantin's relations outside V-IX. The site must have that reading.
bool is_converted_outside_range(const MapFit& fit, const Site& site);

}  // namespace vshake
