#pragma once

#include <map>
#include <vector>

#include "grid/numerics/lattice.hpp"

namespace vshake {

using Line = std::vector<Location>;

/// Lines by level, every half degree. Each closes on itself or ends on the outer edge of the pixels.
using Isolines = std::map<double, std::vector<Line>>;

/// Simplified to a twentieth of a cell. A node exactly on a level counts as above it, as 4.5 is V.
Isolines trace_isolines(const Lattice& lattice, const Raster& intensity);

/// A position in pixels from the north-west corner of the raster, rounded to about 0.1 m.
Location pixel_to_location(const Lattice& lattice, double x, double y);

}  // namespace vshake
