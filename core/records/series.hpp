#pragma once

// Arithmetic on evenly spaced samples. None of these takes an empty series.

#include <span>
#include <vector>

namespace vshake {

double peak_of(std::span<const double> values);
double mean_of(std::span<const double> values);
/// Root mean square about the mean.
double deviation_of(std::span<const double> values);

/// Gives the running integral, by the trapezoid rule.
std::vector<double> integral_of(std::span<const double> values, double step, double first_value = 0);

/// Resamples at half the step, by band-limited interpolation.
std::vector<double> upsampled(std::span<const double> values);

}  // namespace vshake
