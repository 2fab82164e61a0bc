#include "core/records/component.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <mutex>
#include <numbers>

#include "core/records/event_window.hpp"
#include "core/records/oscillator.hpp"
#include "core/records/screening.hpp"
#include "core/records/series.hpp"

namespace vshake {
namespace {

Envelope envelope_of(const GroundMotion& motion) {
    const std::span<const double> values = motion.acceleration_cm_s2;
    const std::size_t bin = (values.size() + 599) / 600;
    Envelope envelope{motion.step_s * static_cast<double>(bin)};
    for (std::size_t first = 0; first < values.size(); first += bin) {
        const auto [lowest, highest] = std::ranges::minmax(values.subspan(first, std::min(bin, values.size() - first)));
        envelope.min_cm_s2.push_back(static_cast<float>(lowest));
        envelope.max_cm_s2.push_back(static_cast<float>(highest));
    }
    return envelope;
}

void add_durations(const GroundMotion& motion, Measures& measures) {
    std::vector<double> squares = motion.acceleration_cm_s2;
    for (double& value : squares) {
        value *= value;
    }
    const auto husid = integral_of(squares, motion.step_s);
    const auto time_of = [&](double share) {
        const double level = share * husid.back();
        const auto after = std::lower_bound(husid.begin() + 1, husid.end(), level);
        return (static_cast<double>(after - husid.begin()) - (*after - level) / (*after - *(after - 1))) *
               motion.step_s;
    };
    measures.arias_m_s = std::numbers::pi / (2 * standard_gravity_cm_s2) * husid.back() / 100;
    measures.d5_at_s = time_of(0.05);
    measures.d5_75_s = time_of(0.75) - measures.d5_at_s;
    measures.d5_95_s = time_of(0.95) - measures.d5_at_s;
}

double wood_anderson_amplitude_mm(const GroundMotion& motion, const std::optional<Arrivals>& arrivals) {
    const auto trace_mm = wood_anderson_trace_mm(motion);
    if (!arrivals || !motion.start) {
        return peak_to_peak(trace_mm);
    }
    // With no pick, the first 3 s of the S wave are known only to lie in here.
    const std::size_t first = motion.index_at(arrivals->earliest_s);
    return peak_to_peak(
        std::span(trace_mm).subspan(first, motion.index_at(seconds_after(arrivals->latest_s, 3)) - first));
}

/// Returns whether the durations can be trusted.
bool screen_motion(const Trace& trace, const GroundMotion& motion, const std::optional<Arrivals>& arrivals,
                   const EventWindow& window, const RecordSettings& settings, std::vector<Warning>& warnings) {
    const Contrast contrast = contrast_of(motion, arrivals, settings.taper_s);
    if (contrast.over_noise && *contrast.over_noise < settings.min_signal_to_noise) {
        throw TraceFault("no_signal",
                         fmt::format("rises to only {:.1f} times the noise before the event", *contrast.over_noise));
    }
    if (contrast.over_end < 2 && !window.ends_at_next_earthquake && (trace.processing == Processing::raw || arrivals)) {
        throw TraceFault("truncated", "is as strong at its end as anywhere: it stops during the shaking, or is noise");
    }
    if (arrivals && !motion.start) {
        warnings.push_back({"no_time", "states no time, so it is taken on trust as a record of this event"});
    }
    if (trace.processing == Processing::unstated && motion.was_filtered) {
        warnings.push_back({"drift", "has a velocity that drifts, so it was taken as raw and filtered"});
    }
    if (motion.step_s > 1 / 49.0) {
        warnings.push_back({"low_rate", "has fewer than 50 samples a second; its PGA may be too low"});
    }
    if (window.ends_at_next_earthquake) {
        warnings.push_back(
            {"next_earthquake",
             fmt::format("is measured only until the next earthquake's waves come{}",
                         contrast.over_end < 2 ? "; it still shakes then, so its peaks may be too low" : "")});
    }
    if (arrivals && motion.start && *motion.start > arrivals->earliest_s) {
        warnings.push_back({"late_start", "may start after the S wave; its durations are not mapped"});
        return false;
    }
    if (contrast.over_end < 5 || contrast.over_noise.value_or(10) < 10) {
        warnings.push_back({"open_ended", "does not start and end in quiet; its durations are not mapped"});
        return false;
    }
    return !window.holds_other_shaking;
}

Measures measure_trace(Trace trace, const std::optional<Arrivals>& arrivals, const RecordSettings& settings,
                       std::vector<Warning>& warnings) {
    const EventWindow window = cut_to_event(trace, arrivals, warnings);
    screen(trace, settings);
    if (!trace.doubt.empty()) {
        warnings.push_back({"scale_in_doubt", trace.doubt});
    }
    // Measuring takes up to 150 bytes a sample, so very long traces take turns, however many cores there are.
    static std::mutex long_trace_mutex;
    const auto turn = trace.samples.size() > max_trace_samples / 4 ? std::unique_lock(long_trace_mutex)
                                                                   : std::unique_lock<std::mutex>();
    const GroundMotion motion = ground_motion_of(trace, settings);
    const auto& acceleration = motion.acceleration_cm_s2;
    Measures measures{trace.sensor, motion.start, motion.step_s,
                      motion.step_s * static_cast<double>(acceleration.size()), motion.was_filtered};
    const auto peak = std::ranges::max_element(acceleration, {}, [](double value) { return std::abs(value); });
    measures.pga_cm_s2 = std::abs(*peak);
    measures.pga_at_s = static_cast<double>(peak - acceleration.begin()) * motion.step_s;
    measures.pgv_cm_s = peak_of(motion.velocity_cm_s);
    if (measures.pga_cm_s2 > info_of(Quantity::pga).max || measures.pgv_cm_s > info_of(Quantity::pgv).max) {
        throw TraceFault("impossible", fmt::format("reaches {:.4g} cm/s2 and {:.4g} cm/s, which no earthquake does; "
                                                   "check its unit or its sensitivity",
                                                   measures.pga_cm_s2, measures.pgv_cm_s));
    }
    if (measures.pga_cm_s2 < 1e-7) {
        throw TraceFault("dead", "holds nothing but a trend");
    }
    measures.has_whole_duration = screen_motion(trace, motion, arrivals, window, settings, warnings);
    add_durations(motion, measures);
    measures.wood_anderson_mm = wood_anderson_amplitude_mm(motion, arrivals);
    measures.spectra = spectra_of(motion);
    measures.envelope = envelope_of(motion);
    return measures;
}

}  // namespace

Component measure_component(const ListedTrace& listed, const std::optional<Arrivals>& arrivals,
                            const RecordSettings& settings) {
    Component component{listed.header};
    try {
        component.measures = measure_trace(listed.load(arrivals), arrivals, settings, component.warnings);
    } catch (const TraceFault& fault) {
        component.fault = {fault.field(), fault.cause()};
    } catch (const InputError& error) {
        component.fault = {"unreadable", error.what()};
    }
    if (component.fault) {
        component.warnings.clear();  // they are about values that it does not give
    }
    return component;
}

}  // namespace vshake
