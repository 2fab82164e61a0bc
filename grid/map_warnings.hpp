#pragma once

#include <vector>

#include "grid/map_fit.hpp"

namespace vshake {

/// Every reason to trust this map less, the gravest first. docs/products.md lists the codes.
std::vector<Warning> warnings_of(const MapFit& fit);

}  // namespace vshake
