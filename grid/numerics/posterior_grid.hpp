#pragma once

#include "grid/numerics/lattice.hpp"
#include "grid/numerics/posterior.hpp"

namespace vshake {

/// Posterior::at() for every node, to within `tolerance` in the shift and in the sigma, on all cores.
Field evaluate_on(const Lattice& lattice, const Posterior& posterior, double tolerance);

}  // namespace vshake
