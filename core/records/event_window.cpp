#include "core/records/event_window.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <numeric>
#include <span>

#include "core/records/series.hpp"

namespace vshake {
namespace {

/// A coda has died once it falls to this share of the strongest shaking.
constexpr double dead_coda_share = 0.15;
/// A burst rises this many times above the lull beside it.
constexpr double burst_rise = 3;
/// A burst under this share of the strongest shaking brings too little energy to matter.
constexpr double least_burst_share = 0.1;
constexpr std::size_t lull_s = 3;
/// Enough for the taper, and then to measure the noise.
constexpr std::size_t kept_before_p_wave_s = 8;

/// How hard a trace shakes in each second. A seismometer's is judged by its slope, so that all are accelerations.
class ShakingLevels {
public:
    explicit ShakingLevels(const Trace& trace) : values_(trace.samples) {
        // screen() refuses the other rates.
        if (trace.step_s < 2 / min_sample_rate_hz && trace.step_s > 0.5 / max_sample_rate_hz) {
            per_second_ = static_cast<std::size_t>(std::lround(1 / trace.step_s));
            seconds_ = values_.size() / per_second_;
        }
        if (trace.sensor == Sensor::seismometer && values_.size() > 1) {
            std::adjacent_difference(values_.begin(), values_.end(), values_.begin());
            values_[0] = values_[1];
        }
    }

    std::size_t seconds() const { return seconds_; }
    std::size_t sample_at(std::size_t second) const { return second * per_second_; }
    std::size_t second_of(std::size_t sample) const { return std::min(sample / per_second_, seconds_); }

    double over(std::size_t first, std::size_t count) const {
        return deviation_of(std::span(values_).subspan(sample_at(first), sample_at(count)));
    }
    /// The level that holds through two stretches in a row, which that of a spike or a step does not. Whole seconds
    /// catch long periods, and half seconds the brief S wave of a small earthquake nearby.
    double sustained(std::size_t first) const {
        const std::size_t half = per_second_ / 2;
        const auto of_half = [&](std::size_t index) {
            return deviation_of(std::span(values_).subspan(sample_at(first) + index * half, half));
        };
        return std::max(std::min(over(first, 1), over(first + 1, 1)),
                        std::min(of_half(1), std::max(of_half(0), of_half(2))));
    }
    double strongest(std::size_t first, std::size_t end) const {
        double level = 0;
        for (std::size_t second = first; second + 2 <= std::min(end, seconds_); ++second) {
            level = std::max(level, sustained(second));
        }
        return level;
    }

private:
    std::vector<double> values_;
    std::size_t per_second_ = 1;
    std::size_t seconds_ = 0;
};

struct LaterBurst {
    std::size_t lull_end;  ///< in seconds of the trace, as is `onset`
    std::size_t onset;
    bool follows_dead_coda;
};

/// Finds the first burst after a lull that ends at `earliest_end` or later. One that follows a dead coda goes before
/// one that does not. `noise` is 0 if it is not known.
std::optional<LaterBurst> find_later_burst(const ShakingLevels& levels, std::size_t p_wave, std::size_t earliest_end,
                                           double noise) {
    std::optional<LaterBurst> overlapping;
    double strongest = levels.strongest(p_wave, earliest_end);
    std::optional<double> lull;
    std::size_t lull_end = 0;
    for (std::size_t second = std::max(earliest_end, p_wave + lull_s); second + 2 <= levels.seconds(); ++second) {
        if (const double level = levels.over(second - lull_s, lull_s); !lull || level < *lull) {
            lull = level;
            lull_end = second;
        }
        const double level = levels.sustained(second);
        if (level > burst_rise * *lull && level > least_burst_share * strongest) {
            if (*lull <= dead_coda_share * strongest || (*lull <= 2 * noise && level > burst_rise * noise)) {
                return LaterBurst{lull_end, second, true};
            }
            if (!overlapping && level > burst_rise * noise) {
                overlapping = {lull_end, second, false};
            }
            lull.reset();
        }
        strongest = std::max(strongest, level);
    }
    return overlapping;
}

std::size_t sample_at_time(const Trace& trace, UtcTime time) {
    return static_cast<std::size_t>(std::clamp(seconds_between(trace.start.value(), time) / trace.step_s, 0.0,
                                               static_cast<double>(trace.samples.size())));
}

UtcTime time_of_sample(const Trace& trace, std::size_t sample) {
    return seconds_after(trace.start.value(), static_cast<double>(sample) * trace.step_s);
}

void drop_first_samples(Trace& trace, std::size_t count) {
    trace.start = time_of_sample(trace, count);
    trace.samples.erase(trace.samples.begin(), trace.samples.begin() + static_cast<std::ptrdiff_t>(count));
}

void require_s_wave(const Trace& trace, const Arrivals& arrivals) {
    const UtcTime start = time_of_sample(trace, 0);
    const UtcTime end = time_of_sample(trace, trace.samples.size());
    if (arrivals.is_overtaken()) {
        throw TraceFault("overtaken",
                         fmt::format("has the next earthquake from {}, before this one's S wave, due by {}",
                                     format_time(arrivals.next_earthquake.value()), format_time(arrivals.latest_s)));
    }
    if (start > arrivals.latest_s || end < arrivals.after_s_wave(5)) {
        throw TraceFault("wrong_time",
                         fmt::format("runs from {} to {}, which misses this event's S wave, due by {}",
                                     format_time(start), format_time(end), format_time(arrivals.latest_s)));
    }
}

void leave_out_earlier_shaking(Trace& trace, const Arrivals& arrivals, std::vector<Warning>& warnings) {
    const ShakingLevels levels(trace);
    const std::size_t p_wave = levels.second_of(sample_at_time(trace, arrivals.earliest_p));
    if (p_wave <= kept_before_p_wave_s) {
        return;
    }
    const std::size_t first = p_wave - kept_before_p_wave_s;
    const double earlier = levels.strongest(0, first);
    const double own = levels.strongest(p_wave, levels.second_of(sample_at_time(trace, arrivals.earliest_end)));
    if (earlier > burst_rise * levels.over(first, kept_before_p_wave_s) && earlier > least_burst_share * own) {
        drop_first_samples(trace, levels.sample_at(first));
        // Its velocity no longer starts from rest, so it must be filtered.
        trace.processing = Processing::raw;
        warnings.push_back({"earlier_shaking", "shakes before this event's P wave, so it is measured from " +
                                                   format_time(time_of_sample(trace, 0))});
    }
}

void leave_out_later_shaking(Trace& trace, const Arrivals& arrivals, EventWindow& window,
                             std::vector<Warning>& warnings) {
    const ShakingLevels levels(trace);
    const std::size_t p_wave = levels.second_of(sample_at_time(trace, arrivals.earliest_p));
    const auto burst = find_later_burst(levels, p_wave, levels.second_of(sample_at_time(trace, arrivals.earliest_end)),
                                        p_wave >= 5 ? levels.over(0, p_wave) : 0);
    if (!burst) {
        return;
    }
    const auto time_of = [&](std::size_t second) {
        return format_time(std::chrono::round<std::chrono::seconds>(time_of_sample(trace, levels.sample_at(second))));
    };
    if (!burst->follows_dead_coda) {
        window.holds_other_shaking = true;
        warnings.push_back({"mixed_shaking", fmt::format("shakes again at {}, before its coda has died; its peaks may "
                                                         "be a later earthquake's, and its durations are not mapped",
                                                         time_of(burst->onset))});
        return;
    }
    const bool is_stronger =
        levels.strongest(burst->onset, levels.seconds()) > levels.strongest(p_wave, burst->lull_end);
    warnings.push_back(
        {"later_shaking",
         fmt::format("shakes again{} at {}, as in a later earthquake, so it is measured "
                     "up to {}",
                     is_stronger ? ", and harder," : "", time_of(burst->onset), time_of(burst->lull_end))});
    trace.samples.resize(levels.sample_at(burst->lull_end));
    window.ends_at_next_earthquake = false;
}

/// With no origin, the first shaking that matters stands for the S wave.
bool has_separate_bursts(const Trace& trace) {
    const ShakingLevels levels(trace);
    const double least = 2 * least_burst_share * levels.strongest(0, levels.seconds());
    std::size_t onset = 0;
    while (onset + 2 <= levels.seconds() && levels.sustained(onset) < least) {
        ++onset;
    }
    const auto burst = find_later_burst(levels, onset, onset + static_cast<std::size_t>(least_shaking_s), 0);
    return burst && burst->follows_dead_coda;
}

}  // namespace

EventWindow cut_to_event(Trace& trace, const std::optional<Arrivals>& arrivals, std::vector<Warning>& warnings) {
    EventWindow window;
    if (!arrivals || !trace.start) {
        window.holds_other_shaking = has_separate_bursts(trace);
        if (window.holds_other_shaking) {
            warnings.push_back({"mixed_shaking",
                                "has separate bursts, as of two earthquakes, and is measured whole; only an origin, "
                                "with the record's time and place, can part them"});
        }
        return window;
    }
    require_s_wave(trace, *arrivals);
    const auto& next = arrivals->next_earthquake;
    const bool is_processed = trace.processing == Processing::processed;
    window.ends_at_next_earthquake =
        next && (is_processed || *next <= arrivals->to) && *next <= time_of_sample(trace, trace.samples.size() + 1);
    // A processed record keeps its start, where its velocity is at rest.
    if (!is_processed) {
        trace.samples.resize(sample_at_time(trace, arrivals->to));
        drop_first_samples(trace, sample_at_time(trace, arrivals->from));
    } else if (next) {
        trace.samples.resize(sample_at_time(trace, *next));
    }
    leave_out_earlier_shaking(trace, *arrivals, warnings);
    leave_out_later_shaking(trace, *arrivals, window, warnings);
    return window;
}

}  // namespace vshake
