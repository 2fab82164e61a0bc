#include "core/records/ground_motion.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <numbers>

#include "core/records/series.hpp"

namespace vshake {
namespace {

void remove_trend(std::vector<double>& values) {
    const auto count = static_cast<double>(values.size());
    const double mean = mean_of(values);
    const auto offset = [&](std::size_t i) { return static_cast<double>(i) - (count - 1) / 2; };
    double moment = 0;
    for (std::size_t i = 0; i < values.size(); ++i) {
        moment += offset(i) * (values[i] - mean);
    }
    const double slope = moment / (count * (count * count - 1) / 12);
    for (std::size_t i = 0; i < values.size(); ++i) {
        values[i] -= mean + slope * offset(i);
    }
}

void taper_ends(std::vector<double>& values, std::size_t length) {
    for (std::size_t i = 0; i < length; ++i) {
        const double weight =
            (1 - std::cos(std::numbers::pi * static_cast<double>(i) / static_cast<double>(length))) / 2;
        values[i] *= weight;
        values[values.size() - 1 - i] *= weight;
    }
}

enum class Pass { high, low };

/// Two biquads, by the bilinear transform, run each way. The gain at the corner is a half.
void filter_both_ways(std::vector<double>& values, Pass pass, double corner_cycles_per_sample) {
    struct Biquad {
        double b0, b1, a1, a2;
        double first = 0, second = 0;

        double next(double in) {
            const double out = b0 * in + first;
            first = b1 * in + second - a1 * out;
            second = b0 * in - a2 * out;
            return out;
        }
    };
    const double k = std::tan(std::numbers::pi * corner_cycles_per_sample);
    const auto section = [&](double pole_angle) {
        const double damping = 2 * std::cos(pole_angle) * k;
        const double norm = 1 / (1 + damping + k * k);
        const double b0 = pass == Pass::high ? norm : k * k * norm;
        return Biquad{b0, pass == Pass::high ? -2 * b0 : 2 * b0, 2 * (k * k - 1) * norm, (1 - damping + k * k) * norm};
    };
    for (int direction = 0; direction < 2; ++direction) {
        Biquad one = section(std::numbers::pi / 8);
        Biquad two = section(3 * std::numbers::pi / 8);
        for (double& value : values) {
            value = two.next(one.next(value));
        }
        std::ranges::reverse(values);
    }
}

/// Differentiates to fourth order, half a sample late. It is within 1 % up to a fifth of the sample rate.
std::vector<double> derivative_of(const std::vector<double>& values, double step) {
    std::vector<double> slopes(values.size());
    for (std::size_t i = 1; i + 2 < values.size(); ++i) {
        slopes[i] = (27 * (values[i + 1] - values[i]) - (values[i + 2] - values[i - 1])) / (24 * step);
    }
    return slopes;
}

/// The ground ends at rest. If the last tenth of the record does not, the baseline has not been corrected.
bool drifts(std::span<const double> velocity) {
    return std::abs(mean_of(velocity.last(velocity.size() / 10 + 1))) > 0.25 * peak_of(velocity);
}

}  // namespace

std::size_t GroundMotion::index_at(UtcTime time) const {
    const auto last = static_cast<double>(acceleration_cm_s2.size() - 1);
    return static_cast<std::size_t>(std::clamp(seconds_between(start.value(), time) / step_s, 0.0, last));
}

GroundMotion ground_motion_of(const Trace& trace, const RecordSettings& settings) {
    const double step_s = trace.step_s;
    if (trace.processing != Processing::raw && trace.sensor == Sensor::accelerometer) {
        auto velocity = integral_of(trace.samples, step_s);
        if (trace.processing == Processing::processed || !drifts(velocity)) {
            return {trace.start, step_s, trace.samples, std::move(velocity)};
        }
    }
    std::vector<double> values = trace.samples;
    const std::size_t count = values.size();
    remove_trend(values);
    taper_ends(values, std::min(static_cast<std::size_t>(settings.taper_s / step_s), count / 20));
    // The filter rings before and after the record; the velocity is right only if that is integrated too.
    const auto pad = static_cast<std::size_t>(3 / settings.high_pass_hz / step_s);
    values.insert(values.begin(), pad, 0.0);
    values.insert(values.end(), pad, 0.0);
    filter_both_ways(values, Pass::high, settings.high_pass_hz * step_s);
    if (settings.low_pass_hz * step_s < 0.45) {
        filter_both_ways(values, Pass::low, settings.low_pass_hz * step_s);
    }
    const auto unpadded = [&](const std::vector<double>& padded) {
        return std::vector<double>(padded.data() + pad, padded.data() + pad + count);
    };
    if (trace.sensor == Sensor::seismometer) {
        return {trace.start, step_s, unpadded(derivative_of(values, step_s)), unpadded(values), true};
    }
    return {trace.start, step_s, unpadded(values), unpadded(integral_of(values, step_s)), true};
}

}  // namespace vshake
