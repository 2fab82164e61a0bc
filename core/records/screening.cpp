#include "core/records/screening.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <functional>
#include <limits>
#include <numeric>
#include <span>

#include "core/base/statistics.hpp"
#include "core/records/series.hpp"

namespace vshake {
namespace {

/// A trace about its median, with the scales that the checks compare against.
struct Centred {
    std::vector<double> values;
    double step_s;
    double peak;
    double quantum;  ///< the smallest step between two samples: one count, or the last decimal of a text file

    double time_s(std::size_t index) const { return static_cast<double>(index) * step_s; }
    std::size_t count_in(double seconds) const { return static_cast<std::size_t>(seconds / step_s); }
};

Centred centred(const Trace& trace) {
    Centred result{trace.samples, trace.step_s, 0, std::numeric_limits<double>::infinity()};
    const double centre = median_of(trace.samples);
    for (std::size_t i = 0; i < result.values.size(); ++i) {
        result.values[i] -= centre;
        if (i > 0 && trace.samples[i] != trace.samples[i - 1]) {
            result.quantum = std::min(result.quantum, std::abs(trace.samples[i] - trace.samples[i - 1]));
        }
    }
    result.peak = peak_of(result.values);
    return result;
}

/// A run of samples that stay by the extreme, with flanks too steep for a rounded crest. Shares are of the extreme.
struct PlateauRule {
    double flatness;
    std::size_t min_samples;
    double min_drop;
    int min_count;
};

std::optional<std::size_t> find_plateau(const Centred& trace, double extreme, const PlateauRule& rule) {
    const auto& values = trace.values;
    if (std::abs(extreme) < std::max(0.5 * trace.peak, 100 * trace.quantum)) {
        return std::nullopt;
    }
    const auto drop_at = [&](std::size_t i) { return 1 - values[i] / extreme; };
    int count = 0;
    for (std::size_t first = 0; first < values.size(); ++first) {
        std::size_t end = first;
        while (end < values.size() && drop_at(end) <= rule.flatness) {
            ++end;
        }
        const std::size_t flank = (end - first) / 2 + 1;
        if (end - first >= rule.min_samples && first >= flank && end + flank <= values.size() &&
            std::min(drop_at(first - flank), drop_at(end + flank - 1)) > rule.min_drop && ++count >= rule.min_count) {
            return first;
        }
        first = end;
    }
    return std::nullopt;
}

void require_unclipped(const Centred& trace) {
    const auto [lowest, highest] = std::ranges::minmax(trace.values);
    // Cut off by the digitiser; and saturated before it, where its filter leaves a ripple on the plateau.
    for (const PlateauRule& rule : {PlateauRule{0.0005, 3, 0.03, 1}, PlateauRule{0.02, 5, 0.4, 2}}) {
        for (const double extreme : {lowest, highest}) {
            if (const auto at = find_plateau(trace, extreme, rule)) {
                throw TraceFault(
                    "clipped", fmt::format("is cut off flat at {:.2f} s; the true peak is larger", trace.time_s(*at)));
            }
        }
    }
}

/// Gives the size of the second difference at each sample.
std::vector<double> curvatures_of(std::span<const double> values) {
    std::vector<double> curvatures(values.size());
    for (std::size_t i = 1; i + 1 < values.size(); ++i) {
        curvatures[i] = std::abs(values[i - 1] - 2 * values[i] + values[i + 1]);
    }
    return curvatures;
}

/// A digitiser's anti-alias filter smooths real motion. So if one second difference is far larger than those around it,
/// it is a spike.
void require_no_spike(const Centred& trace, const std::vector<double>& curvatures) {
    const auto sharpest = static_cast<std::size_t>(std::ranges::max_element(curvatures) - curvatures.begin());
    if (curvatures[sharpest] < 0.4 * trace.peak) {
        return;
    }
    const auto reach = std::max<std::size_t>(50, static_cast<std::size_t>(0.5 / trace.step_s));
    std::vector<double> around(curvatures.data() + sharpest - std::min(sharpest, reach),
                               curvatures.data() + std::min(sharpest + reach, curvatures.size()));
    std::ranges::sort(around);
    if (curvatures[sharpest] > 10 * std::max(around[around.size() * 85 / 100], trace.quantum)) {
        throw TraceFault("spike", fmt::format("has a spike or a step at {:.2f} s", trace.time_s(sharpest)));
    }
}

/// Real shaking that stays on one side is a smooth pulse, or is no rougher than the shaking before and after it.
void require_no_jagged_glitch(const Centred& trace, const std::vector<double>& curvatures) {
    const std::size_t width = std::max<std::size_t>(trace.count_in(0.3), 10);
    const std::size_t gap = trace.count_in(0.6);  // for the rest of the glitch
    const std::size_t reach = trace.count_in(2);
    const auto mean_curvature = [&](std::size_t first, std::size_t end) {
        end = std::min(end, curvatures.size());
        return first < end ? mean_of(std::span(curvatures).subspan(first, end - first)) : 0;
    };
    // The windows are counted back from the end, so that a stream's newest samples are always checked.
    for (std::size_t end = curvatures.size(); end > width + gap; end -= width / 2) {
        const std::size_t first = end - width;
        const auto window = std::span(trace.values).subspan(first, width);
        if (peak_of(window) < 0.5 * trace.peak) {
            continue;
        }
        const double offset = std::abs(mean_of(window));
        const double size = std::transform_reduce(window.begin(), window.end(), 0.0, std::plus(),
                                                  [](double value) { return std::abs(value); }) /
                            static_cast<double>(width);
        const double around = std::max({mean_curvature(first - std::min(first, gap + reach), first - gap),
                                        mean_curvature(end + gap, end + gap + reach), trace.quantum});
        if (offset > 0.85 * size && mean_curvature(first, end) > std::max(0.2 * offset, 8 * around)) {
            throw TraceFault("spike", fmt::format("has a jagged glitch to one side at {:.2f} s", trace.time_s(first)));
        }
    }
}

/// The most that a series falls from an earlier value, or with a negative `sign` the most that it rises.
double deepest_fall(std::span<const double> values, double sign) {
    double highest = sign * values.front();
    double fall = 0;
    for (const double value : values) {
        highest = std::max(highest, sign * value);
        fall = std::max(fall, highest - sign * value);
    }
    return fall;
}

/// Real ground velocity returns towards zero, even after a pulse near the fault. If the integrated trace keeps a step,
/// the cause is a glitch.
void require_velocity_returned(const Centred& trace) {
    const std::vector<double> velocity = integral_of(trace.values, trace.step_s);
    const std::size_t width = trace.count_in(1);
    const auto gain_from = [&](std::size_t i) { return velocity[i + width] - velocity[i]; };
    std::size_t first = 0;
    for (std::size_t i = 1; i + width < velocity.size(); ++i) {
        first = std::abs(gain_from(i)) > std::abs(gain_from(first)) ? i : first;
    }
    const std::size_t end = first + width;
    // Near either end of the record, the other half of a real pulse may be missing. A slow drift is filtered later.
    if (trace.time_s(first) < 2 || trace.time_s(velocity.size() - end) < 5 ||
        peak_of(std::span(trace.values).subspan(first, width)) < 0.25 * trace.peak) {
        return;
    }
    const std::size_t reach = trace.count_in(10);
    const double sign = std::copysign(1.0, gain_from(first));
    const double returned =
        deepest_fall(std::span(velocity).first(first).last(std::min(first, reach)), sign) +
        deepest_fall(std::span(velocity).subspan(end, std::min(reach, velocity.size() - end)), sign);
    if (std::abs(gain_from(first)) > 3 * returned) {
        throw TraceFault("spike", fmt::format("has a glitch to one side at {:.2f} s: it gains {:.3g} cm/s, and never "
                                              "loses them",
                                              trace.time_s(first), std::abs(gain_from(first))));
    }
}

/// Some programs fill a gap with zeros, or with the last value.
void require_no_filling(const Centred& trace) {
    const auto& values = trace.values;
    for (std::size_t first = 1, end = 1; first < values.size(); first = end) {
        while (end < values.size() && values[end] == values[first]) {
            ++end;
        }
        const double jump = std::max(std::abs(values[first] - values[first - 1]),
                                     end < values.size() ? std::abs(values[end] - values[first]) : 0);
        if (trace.time_s(end - first) >= 0.5 && jump > std::max(20 * trace.quantum, 0.01 * trace.peak)) {
            throw TraceFault("gap", fmt::format("holds one value for {:.2f} s from {:.2f} s: a gap that was filled",
                                                trace.time_s(end - first), trace.time_s(first)));
        }
    }
}

/// A broadband seismometer distorts before it cuts off, and leaves no plateau.
void require_linear_range(const Trace& trace, double peak_cm_s, const RecordSettings& settings) {
    constexpr double full_scale_counts = 1 << 23;
    const double peak_counts = peak_of(trace.samples) * trace.counts_per_unit.value_or(0);
    if (peak_cm_s > settings.max_seismometer_cm_s ||
        (peak_counts > 0.8 * full_scale_counts && peak_counts <= full_scale_counts)) {
        throw TraceFault("clipped", fmt::format("reaches {:.2g} cm/s, at the limit of a seismometer", peak_cm_s));
    }
}

}  // namespace

void screen(const Trace& trace, const RecordSettings& settings) {
    if (!(trace.step_s * min_sample_rate_hz < 1.001 && trace.step_s * max_sample_rate_hz > 0.999)) {
        throw TraceFault("sample_rate", fmt::format("has {:.4g} samples a second; it must have {} to {}",
                                                    1 / trace.step_s, min_sample_rate_hz, max_sample_rate_hz));
    }
    require_sample_count(trace.samples.size());
    if (static_cast<double>(trace.samples.size()) * trace.step_s < 2) {
        throw TraceFault("truncated", fmt::format("has {} samples, which is less than 2 s", trace.samples.size()));
    }
    if (!std::ranges::all_of(trace.samples, [](double value) { return std::abs(value) < 1e9; })) {
        throw TraceFault("impossible", "holds a value that is no number, or far too large");
    }
    const Centred motion = centred(trace);
    if (motion.peak < 1e-7 || motion.peak * trace.counts_per_unit.value_or(1e9) < 4) {
        throw TraceFault("dead", "does not move");
    }
    require_unclipped(motion);
    if (trace.processing == Processing::raw) {
        require_no_filling(motion);
    }
    const std::vector<double> curvatures = curvatures_of(motion.values);
    require_no_spike(motion, curvatures);
    if (trace.sensor == Sensor::seismometer) {
        require_linear_range(trace, motion.peak, settings);
    } else {
        require_velocity_returned(motion);
    }
    require_no_jagged_glitch(motion, curvatures);
}

void drop_rough_end(Trace& trace) {
    const auto newest = static_cast<std::size_t>(0.4 / trace.step_s);
    const auto before = static_cast<std::size_t>(2 / trace.step_s);
    const auto curvatures =
        curvatures_of(std::span(trace.samples).last(std::min(before + newest, trace.samples.size())));
    if (peak_of(std::span(curvatures).last(newest)) >
        2 * peak_of(std::span(curvatures).first(curvatures.size() - newest))) {
        trace.samples.resize(trace.samples.size() - newest);
    }
}

Contrast contrast_of(const GroundMotion& motion, const std::optional<Arrivals>& arrivals, double taper_s) {
    const std::span<const double> all = motion.acceleration_cm_s2;
    const std::size_t tapered =
        motion.was_filtered ? std::min(static_cast<std::size_t>(taper_s / motion.step_s), all.size() / 20) : 0;
    const auto values = all.first(all.size() - tapered);
    const std::size_t window = std::min(static_cast<std::size_t>(2 / motion.step_s), values.size());
    const std::size_t p_wave = arrivals && motion.start ? motion.index_at(arrivals->earliest_p) : 0;
    const double at_end = deviation_of(values.last(window));
    double strongest = at_end;
    for (std::size_t first = p_wave; first + window <= values.size(); first += window / 2) {
        strongest = std::max(strongest, deviation_of(values.subspan(first, window)));
    }
    const auto over = [&](double other) { return strongest / std::max(other, 1e-12); };
    Contrast contrast{std::nullopt, over(at_end)};
    if (p_wave > tapered + static_cast<std::size_t>(5 / motion.step_s)) {
        contrast.over_noise = over(deviation_of(all.subspan(tapered, p_wave - tapered)));
    }
    return contrast;
}

}  // namespace vshake
