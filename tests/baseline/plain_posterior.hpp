#pragma once

#include <vector>

#include "grid/numerics/posterior.hpp"

namespace vshake::test {

struct PlainResult {
    std::vector<bool> is_outlier;
    std::vector<Estimate> nodes;
};

/// The equations of docs/method.md in float64, on one core, with no shortcut and none of the product's arithmetic.
PlainResult plain_posterior(const FieldModel& model, const std::vector<Sample>& samples, double outlier_score,
                            const Lattice& lattice);

/// The largest difference in the value and in the sigma. NaN counts as infinite.
Estimate largest_error(const Field& field, const std::vector<Estimate>& exact);

}  // namespace vshake::test
