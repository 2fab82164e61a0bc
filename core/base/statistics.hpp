#pragma once

#include <algorithm>
#include <cmath>
#include <numbers>
#include <vector>

namespace vshake {

/// The median of the values, of which there must be at least one.
inline double median_of(std::vector<double> values) {
    const auto middle = values.begin() + static_cast<std::ptrdiff_t>(values.size() / 2);
    std::ranges::nth_element(values, middle);
    return values.size() % 2 == 1 ? *middle : (*middle + *std::max_element(values.begin(), middle)) / 2;
}

/// 0 up to `zero_at`, 1 from `one_at`, and linear between. Either may be the larger.
constexpr double ramp(double value, double zero_at, double one_at) {
    return std::clamp((value - zero_at) / (one_at - zero_at), 0.0, 1.0);
}

inline double normal_density(double value, double sigma) {
    return std::exp(-value * value / (2 * sigma * sigma)) / (sigma * std::sqrt(2 * std::numbers::pi));
}

/// The standard normal distribution function.
inline double normal_below(double score) {
    return std::erfc(-score / std::numbers::sqrt2) / 2;
}

/// 90 % of a normal distribution lies within this many standard deviations of its mean.
inline constexpr double sigmas_of_likely_range = 1.6449;

}  // namespace vshake
