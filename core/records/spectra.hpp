#pragma once

#include <array>
#include <span>
#include <vector>

#include "core/domain/quantity.hpp"
#include "core/records/ground_motion.hpp"

namespace vshake {

inline constexpr int frequencies_per_octave = 12;

/// The frequencies of every spectrum, rising from 0.125 to 19 Hz. Every limit of Sandi's octave bands is among them.
const std::vector<double>& spectrum_frequencies_hz();

/// Sandi's kinematic quantities, in m and s: what is averaged before it becomes an intensity.
struct IntensityKinematics {
    double q_s = 0;
    double q_a = 0;
    double q_f = 0;
    // The maxima of the two absolute spectra.
    double peak_acceleration_m_s2 = 0;
    double peak_velocity_m_s = 0;
    // At spectrum_frequencies_hz().
    std::vector<double> q_s_spectrum;
    std::vector<double> q_d_spectrum;
    std::vector<double> q_f_spectrum;  ///< averaged from halfway to each neighbour; zero past the Nyquist frequency
};

struct SpectralIntensity {
    const char* name;
    std::vector<double> IntensityKinematics::*q;
    double free_term;
};

inline constexpr std::array spectral_intensities{
    SpectralIntensity{"j_s", &IntensityKinematics::q_s_spectrum, sandi_2017::j_s_spectral},
    SpectralIntensity{"j_d", &IntensityKinematics::q_d_spectrum, sandi_2017::j_d_spectral},
    SpectralIntensity{"j_f", &IntensityKinematics::q_f_spectrum, sandi_2017::j_f_spectral},
};

struct Spectra {
    std::vector<double> psa_cm_s2;    ///< pseudo-acceleration, 5 % damped, at spectrum_frequencies_hz()
    ByQuantity<double> mapped_cm_s2;  ///< the same, at the period of each spectral quantity
    IntensityKinematics kinematics;
};

Spectra spectra_of(const GroundMotion& motion);

/// Equation 6: over directions.
IntensityKinematics mean_over(const std::vector<const IntensityKinematics*>& directions);

/// Equation 5: over `octaves` bands from the one numbered `first`, where band 0 is 0.25-0.5 Hz.
double band_average(std::span<const double> q_spectrum, int first, int octaves);

}  // namespace vshake
