#pragma once

// Peak ground motion to MSK-64 intensity and back, for Vrancea intermediate-depth earthquakes.
//
// Constantin, Moldovan, Partheniu, Grecu and Ionescu (2021), "Relationships between macroseismic intensity and peak
// ground acceleration and velocity for the Vrancea (Romania) subcrustal earthquakes", equations 2 and 3.
// Peaks are the larger horizontal, in cm/s2 and cm/s. Fitted for V-IX, by orthogonal regression, so reversible.
//
// Departure: extrapolated, the lines give negative intensities for ordinary small events. Below the crossing, near
// III, the weak-motion lines of Worden et al. (2012) take over. The result is continuous and unchanged over V-IX.

#include <algorithm>

#include "core/domain/quantity.hpp"

namespace vshake::constantin_2021 {

/// intensity = intercept + slope * log10(peak)
struct Line {
    double intercept;
    double slope;
};

struct Relation {
    Line strong;
    Line weak;

    /// Throws InputError unless the peak is positive and finite.
    double intensity_from_peak(double peak) const;

    // Unchecked, for whole grids.
    constexpr double intensity_from_log10_peak(double log_peak) const {
        return std::max(strong.intercept + strong.slope * log_peak, weak.intercept + weak.slope * log_peak);
    }
    constexpr double log10_peak_from_intensity(double intensity) const {
        return std::min((intensity - strong.intercept) / strong.slope, (intensity - weak.intercept) / weak.slope);
    }
};

inline constexpr Relation pga{{0.169, 3.51}, {1.78, 1.55}};
inline constexpr Relation pgv{{4.16, 3.04}, {3.78, 1.47}};

/// The quantity must be PGA or PGV.
constexpr const Relation& relation_of(Quantity peak) {
    return peak == Quantity::pga ? pga : pgv;
}

/// Whether an intensity rounds to V-IX.
constexpr bool is_in_fitted_range(double intensity) {
    return intensity >= 4.5 && intensity < 9.5;
}

}  // namespace vshake::constantin_2021
