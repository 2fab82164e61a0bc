#pragma once

#include "grid/numerics/lattice.hpp"
#include "grid/numerics/posterior.hpp"

namespace vshake {

inline constexpr double usual_share_of_blocks = 0.02;

struct GridTolerance {
    /// The largest error in the shift and in the sigma, in the units of the field.
    double total = 0;
    /// The share of the sigma's tolerance that may be spent on treating distant observations a block of tiles at a
    /// time.
    double share_of_blocks = usual_share_of_blocks;
};

/// Posterior::at() for every node, on all cores.
Field evaluate_on(const Lattice& lattice, const Posterior& posterior, GridTolerance tolerance);

}  // namespace vshake
