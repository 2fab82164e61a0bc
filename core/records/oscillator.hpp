#pragma once

// Damped oscillators on a moving ground, from rest. Each step is exact for an acceleration that is linear between
// samples (Nigam and Jennings 1969). The record is upsampled, up to four times, to give ten samples in a period.

#include <span>
#include <vector>

#include "core/records/ground_motion.hpp"

namespace vshake {

struct OscillatorResponse {
    double frequency_hz = 0;
    double pseudo_acceleration_cm_s2 = 0;
    double absolute_acceleration_cm_s2 = 0;
    double absolute_velocity_cm_s = 0;
    double squared_acceleration_cm2_s3 = 0;  ///< the integral of the square of the absolute acceleration
};

/// The peak responses at 5 % damping, in the order given. Quickest if near frequencies are neighbours.
std::vector<OscillatorResponse> oscillator_responses(const GroundMotion& motion,
                                                     std::span<const double> frequencies_hz);

/// What a Wood-Anderson seismograph would draw: 0.8 s, damping 0.7 and gain 2080, as IASPEI defines it.
std::vector<double> wood_anderson_trace_mm(const GroundMotion& motion);

/// The largest swing from a crest to the trough next to it.
double peak_to_peak(std::span<const double> values);

}  // namespace vshake
