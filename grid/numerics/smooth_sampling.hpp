#pragma once

#include <functional>

#include "grid/numerics/lattice.hpp"

namespace vshake {

/// A costly function that is smooth over most of the lattice, at every node, on all cores. Squares are interpolated
/// bicubically, and quartered until five probes in each agree with the function to within `probe_tolerance`.
/// The function is called from several threads, and only at places within the lattice.
Raster sample_smooth(const Lattice& lattice, const std::function<double(Location)>& function, double probe_tolerance);

}  // namespace vshake
