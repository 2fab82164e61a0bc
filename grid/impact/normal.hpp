#pragma once

#include <cmath>
#include <numbers>

namespace vshake {

/// The standard normal distribution function.
inline double normal_below(double score) {
    return std::erfc(-score / std::numbers::sqrt2) / 2;
}

/// 90 % of a normal distribution lies within this many standard deviations of its mean.
inline constexpr double sigmas_of_likely_range = 1.6449;

}  // namespace vshake
