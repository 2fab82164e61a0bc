#include "core/records/series.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <numbers>
#include <numeric>

namespace vshake {

double peak_of(std::span<const double> values) {
    double peak = 0;
    for (const double value : values) {
        peak = std::max(peak, std::abs(value));
    }
    return peak;
}

double mean_of(std::span<const double> values) {
    return std::reduce(values.begin(), values.end()) / static_cast<double>(values.size());
}

double deviation_of(std::span<const double> values) {
    const double mean = mean_of(values);
    double squares = 0;
    for (const double value : values) {
        squares += (value - mean) * (value - mean);
    }
    return std::sqrt(squares / static_cast<double>(values.size()));
}

std::vector<double> integral_of(std::span<const double> values, double step, double first_value) {
    std::vector<double> integral(values.size(), first_value);
    double sum = first_value;
    for (std::size_t i = 1; i < values.size(); ++i) {
        sum += (values[i - 1] + values[i]) * step / 2;
        integral[i] = sum;
    }
    return integral;
}

std::vector<double> upsampled(std::span<const double> values) {
    // A sinc under a Hann window, at the half-sample offsets on one side.
    constexpr std::size_t reach = 8;
    std::array<double, reach> weights{};
    for (std::size_t k = 0; k < reach; ++k) {
        const double angle = std::numbers::pi * (static_cast<double>(k) + 0.5);
        weights[k] = std::sin(angle) / angle * (1 + std::cos(angle / reach));
    }
    const double gain = 2 * std::reduce(weights.begin(), weights.end());
    std::vector<double> padded(reach, values.front());
    padded.insert(padded.end(), values.begin(), values.end());
    padded.insert(padded.end(), reach, values.back());
    std::vector<double> fine(2 * values.size() - 1, values.back());
    for (std::size_t i = 0; i + 1 < values.size(); ++i) {
        const double* before = padded.data() + reach + i;
        double sum = 0;
        for (std::size_t k = 0; k < reach; ++k) {
            sum += weights[k] * (*(before - k) + before[k + 1]);
        }
        fine[2 * i] = *before;
        fine[2 * i + 1] = sum / gain;
    }
    return fine;
}

}  // namespace vshake
