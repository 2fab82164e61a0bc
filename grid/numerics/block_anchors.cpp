#include "grid/numerics/block_anchors.hpp"

#include <algorithm>
#include <cmath>
#include <functional>
#include <utility>

namespace vshake {
namespace {

/// Neighbouring tiles share the anchors on their common edge.
constexpr std::size_t anchors_per_tile_side = cubic::point_count - 1;

/// The polynomial over a block passes through these Chebyshev-Lobatto points of each side.
constexpr std::array block_points{0.0, 0.0954915, 0.3454915, 0.6545085, 0.9045085, 1.0};
constexpr std::size_t points_per_side = block_points.size();
constexpr std::size_t points_per_block = points_per_side * points_per_side;

/// How many nodes an anchor lies from the start of its block.
double anchor_offset(std::size_t anchor) {
    const std::size_t tile = anchor / anchors_per_tile_side;
    return (static_cast<double>(tile) + cubic::points[anchor % anchors_per_tile_side]) * tile_side;
}

/// Bounds the error of the variance that each observation would cause if it were left to the polynomial.
std::vector<double> costs_of_missing(const Matrix& missed, const std::vector<double>& sigmas) {
    std::vector<double> costs(sigmas.size());
    for (std::size_t anchor = 0; anchor < missed.rows(); ++anchor) {
        simd::keep_larger_magnitudes(missed[anchor], costs);
    }
    for (std::size_t i = 0; i < costs.size(); ++i) {
        costs[i] = std::pow(tile_magnification * costs[i] / sigmas[i], 2);
    }
    return costs;
}

}  // namespace

std::vector<std::size_t> choose_near(const std::vector<double>& costs, double budget) {
    // Costs too small to matter even all together need no sorting.
    const double negligible = budget / static_cast<double>(2 * costs.size());
    std::vector<std::size_t> near;
    for (std::size_t i = 0; i < costs.size(); ++i) {
        if (costs[i] > negligible) {
            near.push_back(i);
        } else {
            budget -= costs[i];
        }
    }
    std::ranges::sort(near, [&](std::size_t a, std::size_t b) { return costs[a] > costs[b]; });
    while (!near.empty() && costs[near.back()] <= budget) {
        budget -= costs[near.back()];
        near.pop_back();
    }
    return near;
}

BlockAnchors::BlockAnchors(const Lattice& lattice, const Posterior& posterior, TileBlock block, double variance_budget)
    : anchors_across_(block.tiles_across * anchors_per_tile_side + 1) {
    const std::size_t count = posterior.sites().size();
    const std::size_t anchor_count = anchors_across_ * (block.tiles_down * anchors_per_tile_side + 1);
    const double width = block.tiles_across * tile_side;
    const double height = block.tiles_down * tile_side;
    const auto covariances_at = [&](double column, double row, double* covariances) {
        const Location location = lattice.location(block.first_column + column, block.first_row + row);
        field_covariances(posterior.model(), on_sphere(location), posterior.sites(), covariances);
    };
    Matrix at_points(points_per_block, count);
    for (std::size_t i = 0; i < points_per_block; ++i) {
        covariances_at(block_points[i % points_per_side] * width, block_points[i / points_per_side] * height,
                       at_points[i]);
    }
    covariances_.reset(anchor_count, count);
    Matrix negated_weights(anchor_count, points_per_block);
    for (std::size_t anchor = 0; anchor < anchor_count; ++anchor) {
        const double column = anchor_offset(anchor % anchors_across_);
        const double row = anchor_offset(anchor / anchors_across_);
        covariances_at(column, row, covariances_[anchor]);
        const auto across = lagrange_weights(block_points, column / width);
        const auto down = lagrange_weights(block_points, row / height);
        for (std::size_t i = 0; i < points_per_block; ++i) {
            negated_weights[anchor][i] = -across[i % points_per_side] * down[i / points_per_side];
        }
    }
    Matrix missed = covariances_;
    simd::multiply_add(negated_weights.read(), at_points.read(), missed.write());
    const auto exact = choose_near(costs_of_missing(missed, posterior.sample_sigmas()), variance_budget);

    // K^-1 (k - d) is the polynomial through K^-1 k, plus K^-1 times what it misses of the exact observations.
    Matrix left(anchor_count, points_per_block + exact.size());
    Matrix right(points_per_block + exact.size(), count);
    simd::multiply_add(at_points.read(), posterior.inverse_covariance().read(), right.write(0, points_per_block));
    for (std::size_t j = 0; j < exact.size(); ++j) {
        std::copy_n(posterior.inverse_covariance()[exact[j]], count, right[points_per_block + j]);
    }
    for (std::size_t anchor = 0; anchor < anchor_count; ++anchor) {
        std::transform(negated_weights[anchor], negated_weights[anchor + 1], left[anchor], std::negate<>());
        for (std::size_t j = 0; j < exact.size(); ++j) {
            left[anchor][points_per_block + j] = std::exchange(missed[anchor][exact[j]], 0);
        }
    }
    solved_.reset(anchor_count, count);
    simd::multiply_add(left.read(), right.read(), solved_.write());
    overshot_ = std::move(missed);
    simd::add_multiple(1, covariances_.read(), overshot_[0]);
}

TileAnchors BlockAnchors::of_tile(int across, int down) const {
    const std::size_t first_anchor = (down * anchors_across_ + across) * anchors_per_tile_side;
    TileAnchors tile{};
    for (std::size_t i = 0; i < tile_anchors; ++i) {
        const std::size_t anchor = first_anchor + i / cubic::point_count * anchors_across_ + i % cubic::point_count;
        tile.covariances[i] = covariances_[anchor];
        tile.solved[i] = solved_[anchor];
        tile.overshot[i] = overshot_[anchor];
    }
    return tile;
}

}  // namespace vshake
