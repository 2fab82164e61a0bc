#pragma once

// Local and duration magnitudes of Vrancea intermediate-depth earthquakes.
//
// Craiu, Craiu, Ionescu, Popa and Radulian (2012), "New local magnitude calibration for Vrancea (Romania)
// intermediate-depth earthquakes", equations 4 and 5. The amplitude is Wood-Anderson, horizontal, peak to peak, in the
// first 3 s of the S wave. Calibrated at depths of 60-150 km; above magnitude 6 it is a lower bound.

namespace vshake::craiu_2012 {

inline constexpr double min_depth_km = 60;
inline constexpr double max_depth_km = 150;
inline constexpr double saturation_magnitude = 6;

/// Each throws InputError unless its arguments are positive and plausible.
double local_magnitude(double wood_anderson_mm, double hypocentral_km);
double duration_magnitude(double duration_s, double s_minus_p_s);

}  // namespace vshake::craiu_2012
