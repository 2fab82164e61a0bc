#include "core/records/spectra.hpp"

#include <kiss_fftr.h>

#include <algorithm>
#include <cmath>
#include <cstdlib>
#include <memory>
#include <numbers>
#include <numeric>

#include "core/models/sandi_2017.hpp"
#include "core/records/oscillator.hpp"
#include "core/records/series.hpp"

namespace vshake {
namespace {

constexpr double m2_per_cm2 = 1e-4;

double steps_above(double frequency_hz, double steps) {
    return frequency_hz * std::exp2(steps / frequencies_per_octave);
}

/// Equations 10, 11 and 14.
void add_fourier_kinematics(const GroundMotion& motion, IntensityKinematics& kinematics) {
    const auto& acceleration = motion.acceleration_cm_s2;
    // At least 100 s long, so that the narrowest band holds a bin.
    const int size = kiss_fftr_next_fast_size_real(
        std::max(static_cast<int>(acceleration.size()), static_cast<int>(100 / motion.step_s)));
    const std::unique_ptr<kiss_fftr_state, decltype(&std::free)> plan(kiss_fftr_alloc(size, 0, nullptr, nullptr),
                                                                      std::free);
    if (!plan) {
        throw std::bad_alloc();
    }
    std::vector<float> padded(size);
    std::ranges::copy(acceleration, padded.begin());
    std::vector<kiss_fft_cpx> bins(size / 2 + 1);
    kiss_fftr(plan.get(), padded.data(), bins.data());

    std::vector<double> power;
    power.reserve(bins.size());
    for (const auto bin : bins) {
        power.push_back((double{bin.r} * bin.r + double{bin.i} * bin.i) * motion.step_s * motion.step_s * m2_per_cm2);
    }
    const double bin_hz = 1 / (size * motion.step_s);
    const auto cumulative = integral_of(power, bin_hz);
    const auto up_to = [&](double frequency_hz) {
        const double position = frequency_hz / bin_hz;
        const auto bin = static_cast<std::size_t>(position);
        return bin + 1 >= cumulative.size()
                   ? cumulative.back()
                   : std::lerp(cumulative[bin], cumulative[bin + 1], position - static_cast<double>(bin));
    };
    kinematics.q_f = cumulative.back();
    for (const double frequency_hz : spectrum_frequencies_hz()) {
        const double in_band = up_to(steps_above(frequency_hz, 0.5)) - up_to(steps_above(frequency_hz, -0.5));
        kinematics.q_f_spectrum.push_back(2 * std::numbers::pi * in_band * frequencies_per_octave / std::numbers::ln2);
    }
}

}  // namespace

const std::vector<double>& spectrum_frequencies_hz() {
    static const std::vector<double> frequencies = [] {
        std::vector<double> values(88);
        for (std::size_t i = 0; i < values.size(); ++i) {
            values[i] = steps_above(sandi_2017::lowest_band_hz / 2, static_cast<double>(i));
        }
        return values;
    }();
    return frequencies;
}

Spectra spectra_of(const GroundMotion& motion) {
    Spectra spectra;
    IntensityKinematics& kinematics = spectra.kinematics;
    auto responses = oscillator_responses(motion, spectrum_frequencies_hz());
    for (const auto& response : responses) {
        spectra.psa_cm_s2.push_back(response.pseudo_acceleration_cm_s2);
        kinematics.q_s_spectrum.push_back(response.absolute_acceleration_cm_s2 * response.absolute_velocity_cm_s *
                                          m2_per_cm2);
        kinematics.q_d_spectrum.push_back(response.squared_acceleration_cm2_s3 * m2_per_cm2);
    }
    const auto highest = [&](double OscillatorResponse::*peak) { return std::ranges::max(responses, {}, peak); };
    constexpr auto acceleration = &OscillatorResponse::absolute_acceleration_cm_s2;
    constexpr auto velocity = &OscillatorResponse::absolute_velocity_cm_s;

    // A narrow peak may lie between two frequencies, so each maximum is sought again more finely.
    std::vector<double> further_hz(spectral_quantities.size());
    std::ranges::transform(spectral_quantities, further_hz.begin(),
                           [](Quantity quantity) { return 1 / info_of(quantity).period_s; });
    for (const auto peak : {acceleration, velocity}) {
        for (const double steps : {-0.5, -0.25, 0.25, 0.5}) {
            further_hz.push_back(steps_above(highest(peak).frequency_hz, steps));
        }
    }
    const auto further = oscillator_responses(motion, further_hz);
    for (std::size_t i = 0; i < spectral_quantities.size(); ++i) {
        spectra.mapped_cm_s2[spectral_quantities.at(i)] = further[i].pseudo_acceleration_cm_s2;
    }
    responses.insert(responses.end(), further.begin(), further.end());
    kinematics.peak_acceleration_m_s2 = highest(acceleration).*acceleration / 100;
    kinematics.peak_velocity_m_s = highest(velocity).*velocity / 100;
    kinematics.q_s = sandi_2017::q_s(kinematics.peak_acceleration_m_s2, kinematics.peak_velocity_m_s);

    const auto& ground = motion.acceleration_cm_s2;
    kinematics.q_a =
        std::transform_reduce(ground.begin(), ground.end(), ground.begin(), 0.0) * motion.step_s * m2_per_cm2;
    add_fourier_kinematics(motion, kinematics);
    return spectra;
}

IntensityKinematics mean_over(const std::vector<const IntensityKinematics*>& directions) {
    using Kinematics = IntensityKinematics;
    const auto count = static_cast<double>(directions.size());
    Kinematics mean;
    for (const Kinematics* direction : directions) {
        for (const auto value : {&Kinematics::q_s, &Kinematics::q_a, &Kinematics::q_f,
                                 &Kinematics::peak_acceleration_m_s2, &Kinematics::peak_velocity_m_s}) {
            mean.*value += direction->*value / count;
        }
        for (const auto spectrum : {&Kinematics::q_s_spectrum, &Kinematics::q_d_spectrum, &Kinematics::q_f_spectrum}) {
            (mean.*spectrum).resize((direction->*spectrum).size());
            for (std::size_t i = 0; i < (mean.*spectrum).size(); ++i) {
                (mean.*spectrum)[i] += (direction->*spectrum)[i] / count;
            }
        }
    }
    return mean;
}

double band_average(std::span<const double> q_spectrum, int first, int octaves) {
    const int steps = octaves * frequencies_per_octave;
    return integral_of(q_spectrum.subspan((first + 1) * frequencies_per_octave, steps + 1), 1.0 / steps).back();
}

}  // namespace vshake
