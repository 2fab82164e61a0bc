#pragma once

// Far away, and where little is predicted, people in tall buildings report III or IV and those who felt nothing do
// not report. Such reports lie above the truth together, and must not raise the map as a whole.

#include "core/base/statistics.hpp"
#include "grid/prediction/map_settings.hpp"

namespace vshake {

/// The least intensity that most reports give.
inline constexpr double felt_intensity = 3;
/// Within this distance from the epicentre, the models are well founded and reports are not only from tall buildings.
inline constexpr double trusted_distance_km = 400;

/// How far a report belongs to the biased sample, from 0 to 1. A report of damage near the source never does, however
/// little is predicted there: it may be the first sign that the magnitude is wrong.
inline double biased_share(double observed, double predicted, double epicentral_km, const MapSettings& settings) {
    if (settings.report_bias_sigma == 0) {
        return 0;
    }
    constexpr double ramp_km = 50;
    if (!settings.weighs_origin()) {
        return ramp(epicentral_km, trusted_distance_km, trusted_distance_km + ramp_km);
    }
    return std::max(ramp(epicentral_km, trusted_distance_km - ramp_km, trusted_distance_km),
                    ramp(predicted, 4.5, felt_intensity) * ramp(observed, 6.5, 5));
}

}  // namespace vshake
