#pragma once

// The Spectral Intensity Assessment System: intensities from the kinematics of a record.
//
// Sandi (2017), "An attempt to adapt the concept of seismic intensity to structural engineering needs", Journal of
// Engineering Sciences and Innovation 2(2), equations 3 to 14 and the second Table 5. Every Q is in m2/s3. Spectra are
// 5 % damped, of absolute acceleration and absolute velocity. Average Q, never J, over bands and directions.
//
// Departure: equation 14 as printed leaves j_f 1.33 below j_d, against the paper's own Table 3. Here it has the
// circular frequency: q_f = 2 pi f |A(f)|^2.

namespace vshake::sandi_2017 {

/// The free terms, for base 4.
inline constexpr double j_s_global = 8.00;
inline constexpr double j_a_global = 6.75;
inline constexpr double j_f_global = j_a_global + 0.5;  ///< the paper makes J_F equal to J_A, and Q_F is Q_A / 2
inline constexpr double j_s_spectral = 7.70;
inline constexpr double j_d_spectral = 5.75;
inline constexpr double j_f_spectral = 6.95;

inline constexpr double lowest_band_hz = 0.25;
inline constexpr int octave_bands = 6;

/// Section 2.6: with another base the free terms change, so that both scales agree at one chosen intensity.
struct Scale {
    double log_base = 4;
    double crossing_intensity = 8;

    /// Throws InputError unless q is positive and finite.
    double intensity(double q_m2_s3, double free_term) const;
};

/// Equation 7, from the maxima of the two spectra.
constexpr double q_s(double peak_acceleration_m_s2, double peak_velocity_m_s) {
    return (peak_acceleration_m_s2 / 2.5) * (peak_velocity_m_s / 2.5);
}

/// Equation 8.
double corner_period_s(double peak_acceleration_m_s2, double peak_velocity_m_s);

}  // namespace vshake::sandi_2017
