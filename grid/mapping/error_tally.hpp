#pragma once

#include <vector>

#include "core/base/json_fwd.hpp"

namespace vshake {

/// Errors, observed less expected, each with the sigma that was stated for it.
class ErrorTally {
public:
    void add(double error, double sigma);
    void add(const ErrorTally& other);

    std::size_t count() const { return errors_.size(); }
    /// The count; unless that is 0, also bias, median_bias, mean_absolute_error, rms_error and coverage_90.
    Json to_json() const;

private:
    std::vector<double> errors_;
    std::size_t within_90_ = 0;
};

}  // namespace vshake
