#include "grid/mapping/error_tally.hpp"

#include <cmath>

#include "core/base/json.hpp"
#include "core/base/statistics.hpp"

namespace vshake {

void ErrorTally::add(double error, double sigma) {
    constexpr double sigmas_holding_90_percent = 1.6449;
    errors_.push_back(error);
    within_90_ += std::abs(error) <= sigmas_holding_90_percent * sigma ? 1 : 0;
}

void ErrorTally::add(const ErrorTally& other) {
    errors_.insert(errors_.end(), other.errors_.begin(), other.errors_.end());
    within_90_ += other.within_90_;
}

Json ErrorTally::to_json() const {
    Json json;
    json["count"] = count();
    if (errors_.empty()) {
        return json;
    }
    double sum = 0;
    double absolute = 0;
    double squares = 0;
    for (const double error : errors_) {
        sum += error;
        absolute += std::abs(error);
        squares += error * error;
    }
    const auto n = static_cast<double>(count());
    json["bias"] = rounded(sum / n, 3);
    json["median_bias"] = rounded(median_of(errors_), 3);
    json["mean_absolute_error"] = rounded(absolute / n, 3);
    json["rms_error"] = rounded(std::sqrt(squares / n), 3);
    json["coverage_90"] = rounded(static_cast<double>(within_90_) / n, 3);
    return json;
}

}  // namespace vshake
