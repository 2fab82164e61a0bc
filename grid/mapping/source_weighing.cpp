#include "grid/mapping/source_weighing.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <numbers>
#include <numeric>
#include <string>
#include <string_view>

#include "core/base/statistics.hpp"
#include "core/base/text.hpp"
#include "grid/mapping/magnitude_estimate.hpp"
#include "grid/prediction/model_choice.hpp"

namespace vshake {
namespace {

/// What a wrong unit does to a sender's peaks.
struct UnitSlip {
    double pga_log10;
    double pgv_log10;
    std::string_view cause;
};

/// Both peaks too high by one factor is not here. That is how a first magnitude that is too low looks, and to explain
/// a large earthquake away is the worse error. A factor that no magnitude explains is caught in unit_finding().
constexpr auto unit_slips = std::to_array<UnitSlip>({
    {0, 0, ""},
    {-0.99, 0, "PGA is about 10 times below the prediction, as if %g had been read as cm/s2"},
    {-2, 0, "PGA is about 100 times below the prediction, as if m/s2 had been read as cm/s2"},
    {-2.99, 0, "PGA is about 1000 times below the prediction, as if g had been read as cm/s2"},
    {0, -2, "PGV is about 100 times below the prediction, as if m/s had been read as cm/s"},
    {-2, -2,
     "PGA and PGV are about 100 times below the prediction, as if m/s2 had been read as cm/s2, and m/s had been read "
     "as cm/s"},
    {-2.99, -2,
     "PGA and PGV are far below the prediction, as if g had been read as cm/s2, and m/s had been read as cm/s"},
    {0.99, 0, "PGA is about 10 times above what the PGV suggests, as if cm/s2 had been read as %g"},
    {2, 0, "PGA is about 100 times above what the PGV suggests, as if cm/s2 had been read as m/s2"},
    {2.99, 0, "PGA is about 1000 times above what the PGV suggests, as if cm/s2 had been read as g"},
    {0, 2, "PGV is about 100 times above what the PGA suggests, as if cm/s had been read as m/s"},
});
/// The chance of each slip, before the values are seen.
constexpr double slip_chance = 0.005;
/// The density, for each unit of log10, of a median that is simply broken. It keeps one or two stations from
/// deciding anything.
constexpr double broken_density = 0.01;

// How a sender's medians scatter, in log10 units: their level, and the ratio of PGA to PGV. The first of each pair
// is for the sender as a whole, and the second for one station.
constexpr double level_sigma = 0.05;
constexpr double station_level_sigma = 0.45;
constexpr double ratio_sigma = 0.2;
constexpr double station_ratio_sigma = 0.3;
/// How much small earthquakes of one magnitude differ, which is more than large ones do.
constexpr double small_event_sigma_log10 = 0.25;
// The same for the reports' median, in degrees.
constexpr double reports_sigma = 0.7;
constexpr double one_report_sigma = 1;

constexpr double magnitude_step = 0.05;
constexpr double offset_step_log10 = 0.075;
constexpr int offset_steps = 12;
// A shift below the first is ignored, and one above the second counts in full, so that a sound origin stays as given.
constexpr double ignored_shift = 0.1;
constexpr double full_shift = 0.2;
/// At the likeliest magnitude, peaks this far above the prediction are in no earthquake's reach.
constexpr double unreachable_log10 = 1.3;
/// One or two stations cannot show which unit they are in, and this far below they would give a false all-clear.
constexpr double implausibly_low_log10 = -1.7;

using SlipWeights = std::array<double, unit_slips.size()>;

double normal_density(double value, double sigma) {
    return std::exp(-value * value / (2 * sigma * sigma)) / (sigma * std::sqrt(2 * std::numbers::pi));
}

/// Interpolates between the trial magnitudes.
template <typename Value, typename Read>
double at_magnitude(const ByTrial<Value>& values, double magnitude, Read read) {
    const std::size_t upper = std::lower_bound(trial_magnitudes.begin() + 1, trial_magnitudes.end() - 1, magnitude) -
                              trial_magnitudes.begin();
    return std::lerp(read(values.at(upper - 1)), read(values.at(upper)),
                     ramp(magnitude, trial_magnitudes.at(upper - 1), trial_magnitudes.at(upper)));
}

Misfit misfit_at(const StationGroup& group, double magnitude) {
    Misfit misfit = group.misfits.front();
    for (const auto peak : {&Misfit::pga_log10, &Misfit::pgv_log10}) {
        if (misfit.*peak) {
            misfit.*peak =
                at_magnitude(group.misfits, magnitude, [peak](const Misfit& one) { return (one.*peak).value_or(0); });
        }
    }
    return misfit;
}

/// The mean of the peaks' misfits once the slip is undone.
double level_of(const Misfit& misfit, const UnitSlip& slip) {
    const double pga = misfit.pga_log10 ? *misfit.pga_log10 - slip.pga_log10 : 0;
    const double pgv = misfit.pgv_log10 ? *misfit.pgv_log10 - slip.pgv_log10 : 0;
    return (pga + pgv) / (misfit.pga_log10 && misfit.pgv_log10 ? 2 : 1);
}

double sigma_of_level(std::size_t stations) {
    return std::hypot(level_sigma, station_level_sigma / std::sqrt(std::min<std::size_t>(stations, 50)));
}

/// Each slip's chance, times how well it explains the ratio of the two peaks.
SlipWeights slips_by_ratio(const Misfit& misfit, std::size_t count) {
    const double sigma = std::hypot(ratio_sigma, station_ratio_sigma / std::sqrt(count));
    SlipWeights weights{};
    for (std::size_t i = 0; i < unit_slips.size(); ++i) {
        const UnitSlip& slip = unit_slips.at(i);
        weights.at(i) = i == 0 ? 1 : slip_chance;
        if (misfit.pga_log10 && misfit.pgv_log10) {
            weights.at(i) *=
                normal_density(*misfit.pga_log10 - *misfit.pgv_log10 - (slip.pga_log10 - slip.pgv_log10), sigma);
        } else if (i > 0 && (misfit.pga_log10 ? slip.pgv_log10 != 0 || slip.pga_log10 > 0
                                              : slip.pga_log10 != 0 || slip.pgv_log10 > 0)) {
            weights.at(i) = 0;  // one peak alone shows only its own slips, and only those that make it too low
        }
    }
    return weights;
}

/// Sums over the magnitudes, the offsets that an earthquake's peaks may share, and the senders' slips.
class Weighing {
public:
    Weighing(const SourceEvidence& evidence, const MappedSource& prior, const OriginSettings& settings)
        : evidence_(evidence), slips_(evidence.groups.size()) {
        const double scale = std::hypot(settings.magnitude_scale, prior.magnitude_doubt);
        const long steps = std::lround((trial_magnitudes.back() - trial_magnitudes.front()) / magnitude_step);
        for (long step = 0; step <= steps; ++step) {
            const double magnitude = trial_magnitudes.front() + magnitude_step * static_cast<double>(step);
            // Student's t with two degrees of freedom: usually right, and sometimes very wrong.
            const double chance = std::pow(1 + std::pow((magnitude - prior.magnitude) / scale, 2) / 2, -1.5);
            add(magnitude, chance * likelihood_of_reports(magnitude),
                std::lerp(settings.event_sigma_log10, small_event_sigma_log10, weak_motion_share(magnitude)));
        }
    }

    /// False if nothing explains the observations at all.
    bool has_result() const { return total_ > 0; }
    double mean() const { return sum_ / total_; }
    double variance() const { return squares_ / total_ - mean() * mean(); }

    /// The group's likeliest slip; the first, which is none, unless the slips together are likelier than not.
    const UnitSlip& slip_of(std::size_t group) const {
        const SlipWeights& weights = slips_.at(group);
        const bool has_slipped = std::accumulate(weights.begin() + 1, weights.end(), 0.0) > total_ / 2;
        return unit_slips.at(has_slipped ? std::max_element(weights.begin() + 1, weights.end()) - weights.begin() : 0);
    }

private:
    double likelihood_of_reports(double magnitude) const {
        if (evidence_.report_count < min_observations_of_size) {
            return 1;
        }
        return normal_density(at_magnitude(evidence_.report_misfits, magnitude, std::identity()),
                              std::hypot(reports_sigma, one_report_sigma / std::sqrt(evidence_.report_count)));
    }

    void add(double magnitude, double chance, double event_sigma_log10) {
        std::vector<Misfit> misfits;
        std::vector<SlipWeights> by_ratio;
        for (const auto& group : evidence_.groups) {
            misfits.push_back(misfit_at(group, magnitude));
            by_ratio.push_back(slips_by_ratio(misfits.back(), group.count));
        }
        std::vector<SlipWeights> shares(misfits.size());
        for (int step = -offset_steps; step <= offset_steps; ++step) {
            const double offset = step * offset_step_log10;
            double weight = chance * normal_density(offset, event_sigma_log10);
            for (std::size_t group = 0; group < misfits.size(); ++group) {
                const std::size_t count = evidence_.groups[group].count;
                const double sigma = sigma_of_level(count);
                double likelihood = count < min_observations_of_size ? broken_density : 1e-30;
                for (std::size_t i = 0; i < unit_slips.size(); ++i) {
                    shares[group].at(i) = by_ratio[group].at(i) *
                                          normal_density(level_of(misfits[group], unit_slips.at(i)) - offset, sigma);
                    likelihood += shares[group].at(i);
                }
                std::ranges::for_each(shares[group], [likelihood](double& share) { share /= likelihood; });
                weight *= likelihood;
            }
            total_ += weight;
            sum_ += weight * magnitude;
            squares_ += weight * magnitude * magnitude;
            for (std::size_t group = 0; group < misfits.size(); ++group) {
                std::ranges::transform(slips_[group], shares[group], slips_[group].begin(),
                                       [weight](double sum, double share) { return sum + weight * share; });
            }
        }
    }

    const SourceEvidence& evidence_;
    std::vector<SlipWeights> slips_;
    double total_ = 0;
    double sum_ = 0;
    double squares_ = 0;
};

struct UnitFinding {
    std::string cause;  ///< empty if the units seem right
    SuspectSender sender;
};

UnitFinding unit_finding(const StationGroup& group, const UnitSlip& slip, double magnitude) {
    if (!slip.cause.empty()) {
        return {std::string(slip.cause), {group.source, slip.pga_log10 != 0, slip.pgv_log10 != 0}};
    }
    const double level = level_of(misfit_at(group, magnitude), slip);
    const bool is_low = level < implausibly_low_log10 && group.count < min_observations_of_size;
    if (!is_low && level <= unreachable_log10) {
        return {};
    }
    // Peaks that are too high stay in, since they may be the first sign of a much larger earthquake.
    return {fmt::format("the peaks are about {:.0f} times {} what the likeliest magnitude gives",
                        std::pow(10.0, std::abs(level)), is_low ? "below" : "above"),
            {group.source, is_low, is_low}};
}

void check_units(const SourceEvidence& evidence, const Weighing& weighing, bool may_leave_out, WeighedSource& weighed) {
    constexpr std::size_t max_sources_named = 3;
    std::vector<std::string> sentences;
    for (std::size_t i = 0; i < evidence.groups.size(); ++i) {
        const auto [cause, sender] = unit_finding(evidence.groups[i], weighing.slip_of(i), weighing.mean());
        if (!cause.empty() && sentences.size() < max_sources_named) {
            sentences.push_back(
                fmt::format("At the stations {}, {}.",
                            sender.source.empty() ? "that name no source" : "from " + in_quotes(sender.source), cause));
        }
        if (may_leave_out && (sender.accelerations || sender.velocities)) {
            weighed.left_out.push_back(sender);
        }
    }
    if (!sentences.empty()) {
        weighed.warnings = {message("unit_suspect", joined(sentences, " "),
                                    weighed.left_out.empty()
                                        ? Phrase{"sunt folosite ca atare", "the values are used as given"}
                                        : Phrase{"au fost lăsate deoparte", "the values in doubt are left out"})};
    }
}

/// One magnitude cannot suit two senders that differ by far, and nothing tells which of them is wrong.
void compare_senders(const SourceEvidence& evidence, const Weighing& weighing, WeighedSource& weighed) {
    constexpr double least_gap_log10 = 0.7;
    std::vector<std::pair<double, const StationGroup*>> levels;
    for (std::size_t i = 0; i < evidence.groups.size(); ++i) {
        if (const StationGroup& group = evidence.groups[i]; group.count >= min_observations_of_size) {
            levels.emplace_back(level_of(misfit_at(group, weighing.mean()), weighing.slip_of(i)), &group);
        }
    }
    if (levels.size() < 2) {
        return;
    }
    const auto [low, high] = std::ranges::minmax(levels);
    const double sigma = std::hypot(sigma_of_level(low.second->count), sigma_of_level(high.second->count));
    if (const double gap = high.first - low.first; gap > std::max(least_gap_log10, 3 * sigma)) {
        weighed.warnings.push_back(message("senders_disagree", in_quotes(high.second->source), std::pow(10.0, gap),
                                           in_quotes(low.second->source)));
    }
}

MappedSource revised(const MappedSource& prior, const Weighing& weighing, const MapInputs& inputs) {
    const double share = ramp(std::abs(weighing.mean() - prior.magnitude), ignored_shift, full_shift);
    const double shift = share * (weighing.mean() - prior.magnitude);
    MappedSource source = source_of_magnitude(prior.magnitude + shift, inputs.event, inputs.settings);
    // The settings' tau already holds the usual error of a magnitude.
    const double doubt =
        std::sqrt(std::max(weighing.variance() - std::pow(inputs.settings.origin.magnitude_scale, 2), 0.0));
    source.magnitude_doubt = std::lerp(std::min(prior.magnitude_doubt, doubt), doubt, share);
    source.observed_shift = shift;
    return source;
}

WeighedSource weigh_all(const MapInputs& inputs) {
    const Event& event = inputs.event;
    WeighedSource weighed{event.magnitude ? source_from_origin(event, inputs.settings)
                                          : source_from_observations(inputs)};
    const SourceEvidence evidence = source_evidence(inputs);
    if (evidence.groups.empty() && evidence.report_count < min_observations_of_size) {
        return weighed;
    }
    const Weighing weighing(evidence, weighed.source, inputs.settings.origin);
    if (!weighing.has_result()) {
        return weighed;
    }
    check_units(evidence, weighing, is_origin_weighed(event, inputs.settings), weighed);
    compare_senders(evidence, weighing, weighed);
    std::size_t stations = 0;
    for (const auto& group : evidence.groups) {
        stations += group.count;
    }
    if (event.magnitude && is_origin_weighed(event, inputs.settings) &&
        std::max(stations, evidence.report_count) >= min_observations_of_size) {
        weighed.source = revised(weighed.source, weighing, inputs);
    }
    return weighed;
}

/// A sender's stations share their units. So if all its peaks seem far too low, and yet some of its stations read what
/// they should, the others are simply dead.
bool has_only_dead_stations(const SuspectSender& sender, const QuietStations& quiet, const MapInputs& inputs) {
    const auto has_station_with = [&](double doubt) {
        return std::ranges::any_of(inputs.observations.stations, [&](const Station& station) {
            return station.source == sender.source && is_evidence_of_size(station, inputs) &&
                   quiet.doubt_of(station) == doubt;
        });
    };
    return sender.accelerations && sender.velocities && has_station_with(0) && has_station_with(1);
}

}  // namespace

WeighedSource weigh_source(const MapInputs& inputs) {
    WeighedSource weighed = weigh_all(inputs);
    if (!inputs.event.magnitude || inputs.observations.stations.empty()) {
        return weighed;
    }
    MapInputs trusted = inputs;
    QuietStations quiet(inputs);
    if (std::ranges::any_of(weighed.left_out, [&](const SuspectSender& sender) {
            return has_only_dead_stations(sender, quiet, inputs);
        })) {
        quiet.leave_out(trusted.observations.stations);
        weighed = weigh_all(trusted);
        leave_out(weighed.left_out, trusted);
    } else if (!weighed.left_out.empty()) {
        leave_out(weighed.left_out, trusted);
        quiet = QuietStations(trusted);
    }
    weighed.quiet = std::move(quiet);
    std::ranges::move(weighed.quiet.warnings(), std::back_inserter(weighed.warnings));
    // What is left out of the map must not revise its magnitude either.
    if (weighed.quiet.leave_out(trusted.observations.stations) || !weighed.left_out.empty()) {
        weighed.source = weigh_all(trusted).source;
    }
    return weighed;
}

void leave_out(const std::vector<SuspectSender>& senders, MapInputs& inputs) {
    for (auto& station : inputs.observations.stations) {
        const auto sender = std::ranges::find(senders, station.source, &SuspectSender::source);
        if (sender == senders.end() || !station.fault.empty() || inputs.forced_stations.contains(station.code)) {
            continue;
        }
        Station rest = station;
        for (const auto quantity : all_quantities) {
            if (quantity == Quantity::pgv ? sender->velocities : sender->accelerations) {
                rest.motion[quantity].reset();
            }
        }
        if (sender->accelerations) {
            rest.j_s.reset();
        }
        if (rest.motion[Quantity::pga] || rest.motion[Quantity::pgv]) {
            station = std::move(rest);
        } else {
            station.fault = "its sender's peaks seem to be in another unit";
        }
    }
}

}  // namespace vshake
