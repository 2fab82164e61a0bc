#include "core/records/running_peaks.hpp"

#include <algorithm>
#include <map>
#include <span>
#include <string>

#include "core/records/event_window.hpp"
#include "core/records/screening.hpp"
#include "core/records/series.hpp"

namespace vshake {
namespace {

constexpr double least_quiet_s = 2;
constexpr double recent_shaking_s = 5;

struct PeaksSoFar {
    double pga_cm_s2 = 0;
    double pgv_cm_s = 0;
    UtcTime time;
    bool has_passed = false;
};

/// The filters need a record that ends at rest. So the shaking is followed by its own image, reversed in time and sign,
/// whose velocity retraces the true one back to zero. They meet at a zero crossing, which leaves no step.
Trace brought_to_rest(Trace trace) {
    auto& samples = trace.samples;
    const auto longest_half_cycle = static_cast<std::size_t>(1 / trace.step_s);
    for (std::size_t end = samples.size(); end > 1 && samples.size() - end < longest_half_cycle; --end) {
        if (samples[end - 1] * samples[end - 2] <= 0) {
            samples.resize(end - 1);
            break;
        }
    }
    const double sign = trace.sensor == Sensor::accelerometer ? -1 : 1;
    samples.reserve(2 * samples.size());
    for (std::size_t i = samples.size(); i > 0; --i) {
        samples.push_back(sign * samples[i - 1]);
    }
    return trace;
}

std::optional<PeaksSoFar> peaks_so_far(Trace trace, const Arrivals& arrivals, const RecordSettings& settings) {
    const auto count_in = [&](double seconds) {
        return static_cast<std::size_t>(std::max(seconds, 0.0) / trace.step_s);
    };
    const auto start = [&] { return trace.start.value_or(arrivals.from); };
    const UtcTime end = seconds_after(start(), static_cast<double>(trace.samples.size()) * trace.step_s);
    if (end < arrivals.earliest_s || seconds_between(start(), arrivals.earliest_p) < least_quiet_s) {
        return std::nullopt;
    }
    if (end >= arrivals.after_s_wave(5)) {
        std::vector<Warning> unused;
        cut_to_event(trace, arrivals, unused);
    }
    screen(trace, settings);
    drop_rough_end(trace);
    const std::size_t count = trace.samples.size();
    const std::size_t p_wave =
        std::clamp<std::size_t>(count_in(seconds_between(start(), arrivals.earliest_p)), 1, count - 1);
    const double baseline = mean_of(std::span(trace.samples).first(p_wave));
    for (double& sample : trace.samples) {
        sample -= baseline;
    }
    const double noise = deviation_of(std::span(trace.samples).first(p_wave));
    const std::span<const double> raw = std::span(trace.samples).subspan(p_wave);
    // Noise reaches about four times its deviation by itself.
    if (peak_of(raw) < 2 * settings.min_signal_to_noise * noise) {
        return std::nullopt;
    }
    const bool has_died_down = peak_of(raw.last(std::min(raw.size(), count_in(recent_shaking_s)))) < peak_of(raw) / 2;
    const GroundMotion motion = ground_motion_of(brought_to_rest(trace), settings);
    const std::size_t real = motion.acceleration_cm_s2.size() / 2;
    const auto acceleration = std::span(motion.acceleration_cm_s2).first(real);
    const auto peak = std::ranges::max_element(acceleration, {}, [](double value) { return std::abs(value); });
    return PeaksSoFar{std::abs(*peak), peak_of(std::span(motion.velocity_cm_s).first(real)),
                      seconds_after(start(), static_cast<double>(peak - acceleration.begin()) * trace.step_s),
                      has_died_down && end >= arrivals.earliest_end};
}

}  // namespace

std::optional<Station> running_peaks(const std::vector<ListedTrace>& traces, const Arrivals& arrivals,
                                     const RecordSettings& settings) {
    std::optional<Station> station;
    std::map<std::string, int> passed_by_instrument;
    for (const auto& listed : traces) {
        if (listed.header.orientation != Orientation::horizontal || !listed.header.location) {
            continue;
        }
        std::optional<PeaksSoFar> peaks;
        try {
            peaks = peaks_so_far(listed.load(arrivals), arrivals, settings);
        } catch (const InputError&) {
            // The final measurement names the fault.
        }
        if (!peaks || !(peaks->pga_cm_s2 > 0 && peaks->pga_cm_s2 <= info_of(Quantity::pga).max && peaks->pgv_cm_s > 0 &&
                        peaks->pgv_cm_s <= info_of(Quantity::pgv).max)) {
            continue;
        }
        if (!station) {
            station = Station{.code = listed.header.station,
                              .name = listed.header.station_name,
                              .location = *listed.header.location,
                              .peak_state = PeakState::growing};
        }
        if (peaks->pga_cm_s2 > station->motion[Quantity::pga]) {
            station->motion[Quantity::pga] = peaks->pga_cm_s2;
            station->time = peaks->time;
        }
        station->motion[Quantity::pgv] = std::max(station->motion[Quantity::pgv].value_or(0), peaks->pgv_cm_s);
        // The horizontal that is missing may be the larger one.
        if (peaks->has_passed && ++passed_by_instrument[listed.header.instrument] == 2) {
            station->peak_state = PeakState::provisional;
        }
    }
    return station;
}

}  // namespace vshake
