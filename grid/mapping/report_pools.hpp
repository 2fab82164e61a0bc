#pragma once

// Conditioning costs the cube of the number of observations, so thousands of reports are pooled by place.

#include <vector>

#include "grid/mapping/map_fit.hpp"

namespace vshake {

/// What one sample stands for: a single site, or the reports of one square.
using Pool = std::vector<Site*>;

struct Pooling {
    std::vector<Pool> pools;
    double square_km = 0;
};

/// Groups reports by the smallest squares that give at most `max_pools`, and marks each with its pool. A report far
/// from the median of four or more in its square is rejected, as it would be by screening.
Pooling pool_reports(const std::vector<Site*>& reports, std::size_t max_pools, const FieldModel& model,
                     double outlier_score);

/// The mean of the members, weighted by their precision.
Sample sample_of(const Pool& pool, Quantity quantity, double min_sigma);

}  // namespace vshake
