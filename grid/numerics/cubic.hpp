#pragma once

// Cubic interpolation on the Chebyshev-Lobatto points of [0, 1]. The ends are among them, so neighbouring squares
// share their edge points.

#include <array>
#include <cstddef>

namespace vshake {

/// The weight of each point's value in the polynomial through them all.
template <std::size_t Count>
constexpr std::array<double, Count> lagrange_weights(const std::array<double, Count>& points, double position) {
    std::array<double, Count> weights{};
    for (std::size_t i = 0; i < Count; ++i) {
        weights[i] = 1;
        for (std::size_t j = 0; j < Count; ++j) {
            weights[i] *= i == j ? 1 : (position - points[j]) / (points[i] - points[j]);
        }
    }
    return weights;
}

}  // namespace vshake

namespace vshake::cubic {

inline constexpr std::size_t point_count = 4;
inline constexpr std::array<double, point_count> points{0, 0.25, 0.75, 1};

/// The largest sum of absolute weights: how much an interpolation can magnify the errors of its data.
inline constexpr double lebesgue_constant = 5.0 / 3;

/// Over an interval of width w, the error is at most this times w^4 times the largest fourth derivative.
inline constexpr double error_constant = 1.0 / 1536;

constexpr std::array<double, point_count> weights_at(double position) {
    return lagrange_weights(points, position);
}

}  // namespace vshake::cubic
