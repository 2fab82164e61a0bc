#pragma once

// Cubic interpolation on the Chebyshev-Lobatto points of [0, 1]. The ends are among them, so neighbouring squares
// share their edge points.

#include <array>
#include <cstddef>

namespace vshake::cubic {

inline constexpr std::size_t point_count = 4;
inline constexpr std::array<double, point_count> points{0, 0.25, 0.75, 1};

/// The largest sum of absolute weights: how much an interpolation can magnify the errors of its data.
inline constexpr double lebesgue_constant = 5.0 / 3;

/// Over an interval of width w, the error is at most this times w^4 times the largest fourth derivative.
inline constexpr double error_constant = 1.0 / 1536;

constexpr std::array<double, point_count> weights_at(double position) {
    std::array<double, point_count> weights{1, 1, 1, 1};
    for (std::size_t i = 0; i < point_count; ++i) {
        for (std::size_t j = 0; j < point_count; ++j) {
            weights[i] *= i == j ? 1 : (position - points[j]) / (points[i] - points[j]);
        }
    }
    return weights;
}

}  // namespace vshake::cubic
