#pragma once

#include <string>

namespace vshake {

/// parameters_of() explains each value.
struct DurationSettings {
    std::string soil_group = "cde";
    double correlation_km = 30;
    double correlated_share = 0.5;
    double tau_extrapolated = 0.5;
};

}  // namespace vshake
