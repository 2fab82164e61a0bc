#pragma once

// What the tiles of one block need at their anchors: see posterior_grid.cpp.
//
// Solving for u = K^-1 k costs n^2 at each anchor. But over a block, the k of a distant observation is close to one
// polynomial. So k is written in a short basis: its values at the polynomial's few points, and one more term for each
// observation that is kept exact. K^-1 is then needed in full only at those points.
//
// Let d_i be what the polynomial misses of an observation that is not kept exact, and s_i its own sigma. Then
//
//     |error of the variance| <= sum 2 |u_i| |d_i| + d_i^2 / s_i^2
//
// Observations are kept exact until that sum is within the budget. As for a tile, |u_i| is estimated from its values at
// the polynomial's points, times the Lebesgue constant.

#include <algorithm>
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
    /// k' K^-1 k between each pair of anchors, row by row.
    std::array<double, tile_anchors * tile_anchors> explained;
    /// For each observation, the largest |u| at these anchors.
    std::vector<double> largest_solved;
};

struct TileBlock {
    int first_column = 0;
    int first_row = 0;
    int tiles_across = 0;
    int tiles_down = 0;
};

/// Chooses the observations to keep exact: the costliest, until the costs of the rest sum to no more than the budget.
std::vector<std::size_t> choose_near(const std::vector<double>& costs, double budget);

/// sum += left * right, where the square matrix `left` is given by left_at(row, column). It is gathered some rows at a
/// time: in a dense city, each thread would otherwise copy nearly all of K^-1.
template <typename Function>
void multiply_add_gathered(Function left_at, const Matrix& right, Matrix& sum) {
    constexpr std::size_t rows_at_a_time = 256;
    for (std::size_t first = 0; first < right.rows(); first += rows_at_a_time) {
        const Matrix left = tabulate(std::min(rows_at_a_time, right.rows() - first), right.rows(),
                                     [&](std::size_t row, std::size_t column) { return left_at(first + row, column); });
        simd::multiply_add(left.read(), right.read(), sum.write(first, left.rows()));
    }
}

class BlockAnchors {
public:
    BlockAnchors(const Lattice& lattice, const Posterior& posterior, TileBlock block, double variance_budget);

    TileAnchors of_tile(int across, int down) const;

private:
    std::size_t anchors_across_;
    Matrix covariances_;
    std::vector<std::size_t> exact_;
    std::vector<double> largest_solved_;  ///< over the whole block
    // For each anchor: k in the short basis, and the products of u with that basis.
    Matrix coefficients_;
    Matrix solved_;
};

}  // namespace vshake
