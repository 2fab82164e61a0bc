#include "grid/numerics/block_anchors.hpp"

#include <algorithm>
#include <cmath>

namespace vshake {
namespace {

/// Neighbouring tiles share the anchors on their common edge.
constexpr std::size_t anchors_per_tile_side = cubic::point_count - 1;

/// The polynomial over a block passes through these Chebyshev-Lobatto points of each side.
constexpr std::array block_points{0.0, 0.0954915, 0.3454915, 0.6545085, 0.9045085, 1.0};
constexpr double block_lebesgue_constant = 2;
constexpr std::size_t points_per_side = block_points.size();
constexpr std::size_t points_per_block = points_per_side * points_per_side;

/// How many nodes an anchor lies from the start of its block.
double anchor_offset(std::size_t anchor) {
    const std::size_t tile = anchor / anchors_per_tile_side;
    return (static_cast<double>(tile) + cubic::points[anchor % anchors_per_tile_side]) * tile_side;
}

std::vector<double> largest_in_columns(const Matrix& matrix) {
    std::vector<double> largest(matrix.columns());
    for (std::size_t row = 0; row < matrix.rows(); ++row) {
        simd::keep_larger_magnitudes(matrix[row], largest);
    }
    return largest;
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

    const Matrix& inverse = posterior.inverse_covariance();
    Matrix solved_at_points(points_per_block, count);
    simd::multiply_add(at_points.read(), inverse.read(), solved_at_points.write());
    largest_solved_ = largest_in_columns(solved_at_points);
    std::vector<double> costs = largest_in_columns(missed);
    for (std::size_t i = 0; i < count; ++i) {
        largest_solved_[i] *= block_lebesgue_constant * block_lebesgue_constant;
        const double error = tile_magnification * costs[i];
        costs[i] = 2 * largest_solved_[i] * error + std::pow(error / posterior.sample_sigmas()[i], 2);
    }
    exact_ = choose_near(costs, variance_budget);

    const Matrix between_points = tabulate(points_per_block, points_per_block, [&](std::size_t one, std::size_t other) {
        return one <= other ? simd::dot(solved_at_points[one], at_points[other], count) : 0;
    });
    // The basis has the polynomial's points first, and then the exact observations.
    const auto exact_at = [this](std::size_t term) { return exact_[term - points_per_block]; };
    const auto between_terms = [&](std::size_t one, std::size_t other) {
        const auto [first, last] = std::minmax(one, other);
        if (first >= points_per_block) {
            return inverse[exact_at(one)][exact_at(other)];
        }
        return last < points_per_block ? between_points[first][last] : solved_at_points[first][exact_at(last)];
    };
    coefficients_ = tabulate(anchor_count, points_per_block + exact_.size(), [&](std::size_t anchor, std::size_t term) {
        return term < points_per_block ? -negated_weights[anchor][term] : missed[anchor][exact_at(term)];
    });
    Matrix solved_by_term(coefficients_.columns(), anchor_count);
    multiply_add_gathered(between_terms, transposed(coefficients_), solved_by_term);
    solved_ = transposed(solved_by_term);
}

TileAnchors BlockAnchors::of_tile(int across, int down) const {
    const std::size_t first_anchor = (down * anchors_across_ + across) * anchors_per_tile_side;
    TileAnchors tile{.largest_solved = largest_solved_};
    AnchorRows coefficients;
    AnchorRows solved;
    std::vector<double> largest_of_exact(exact_.size());
    for (std::size_t i = 0; i < tile_anchors; ++i) {
        const std::size_t anchor = first_anchor + i / cubic::point_count * anchors_across_ + i % cubic::point_count;
        tile.covariances[i] = covariances_[anchor];
        coefficients[i] = coefficients_[anchor];
        solved[i] = solved_[anchor];
        simd::keep_larger_magnitudes(solved[i] + points_per_block, largest_of_exact);
    }
    simd::dots(solved, coefficients, solved_.columns(), tile.explained.data());
    for (std::size_t j = 0; j < exact_.size(); ++j) {
        tile.largest_solved[exact_[j]] = largest_of_exact[j];
    }
    return tile;
}

}  // namespace vshake
