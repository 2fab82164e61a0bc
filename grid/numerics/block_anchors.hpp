#pragma once

// The covariances k with the observations, and K^-1 k, at the anchors of a block of tiles: see posterior_grid.cpp.
//
// Over a block, the k of a distant observation is close to one polynomial. Let d be what that polynomial misses, and 0
// for the observations kept exact. Then K^-1 (k - d) needs a product with all of K^-1 only at the polynomial's few
// points. And (k + d)' K^-1 (k - d) falls short of the variance explained, k' K^-1 k, by just d' K^-1 d. That is at
// most the sum of d_i^2 / s_i^2, where s_i is an observation's own sigma. Observations are kept exact until that sum is
// within the budget.

#include <array>
#include <cstddef>
#include <vector>

#include "grid/numerics/cubic.hpp"
#include "grid/numerics/lattice.hpp"
#include "grid/numerics/matrix.hpp"
#include "grid/numerics/posterior.hpp"

namespace vshake {

inline constexpr int tile_side = 32;  ///< in nodes
inline constexpr std::size_t tile_anchors = cubic::point_count * cubic::point_count;

/// How much the interpolation over a tile can magnify the errors at its anchors.
inline constexpr double tile_magnification = cubic::lebesgue_constant * cubic::lebesgue_constant;

/// For each anchor of a tile, a row with a value for each observation.
using AnchorRows = std::array<const double*, tile_anchors>;

struct TileAnchors {
    AnchorRows covariances;  ///< k
    AnchorRows solved;       ///< K^-1 (k - d)
    AnchorRows overshot;     ///< k + d
};

struct TileBlock {
    int first_column = 0;
    int first_row = 0;
    int tiles_across = 0;
    int tiles_down = 0;
};

/// Chooses the observations to keep exact: the costliest, until the costs of the rest sum to no more than the budget.
std::vector<std::size_t> choose_near(const std::vector<double>& costs, double budget);

class BlockAnchors {
public:
    BlockAnchors(const Lattice& lattice, const Posterior& posterior, TileBlock block, double variance_budget);

    TileAnchors of_tile(int across, int down) const;

private:
    std::size_t anchors_across_;
    Matrix covariances_;
    Matrix solved_;
    Matrix overshot_;
};

}  // namespace vshake
