#pragma once

#include <algorithm>
#include <vector>

namespace vshake {

/// Of at least one value.
inline double median_of(std::vector<double> values) {
    const auto middle = values.begin() + static_cast<std::ptrdiff_t>(values.size() / 2);
    std::ranges::nth_element(values, middle);
    return values.size() % 2 == 1 ? *middle : (*middle + *std::max_element(values.begin(), middle)) / 2;
}

/// 0 up to `zero_at`, 1 from `one_at`, and linear between. Either may be the larger.
constexpr double ramp(double value, double zero_at, double one_at) {
    return std::clamp((value - zero_at) / (one_at - zero_at), 0.0, 1.0);
}

}  // namespace vshake
