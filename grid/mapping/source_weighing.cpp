#include "grid/mapping/source_weighing.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <string_view>

#include "core/base/statistics.hpp"
#include "grid/mapping/instrument_faults.hpp"
#include "grid/mapping/magnitude_estimate.hpp"

namespace vshake {
namespace {

/// What a wrong unit does to a sender's peaks.
struct UnitError {
    std::array<double, 2> log10;
    std::string_view cause;
};

/// The list has no error that makes both peaks too high by one factor. A first magnitude that is too low looks the
/// same, and dismissing a large earthquake as a wrong unit is the worse mistake.
constexpr auto unit_errors = std::to_array<UnitError>({
    {{0, 0}, ""},
    {{-0.99, 0}, "PGA is about 10 times below the prediction, as if %g had been read as cm/s2"},
    {{-2, 0}, "PGA is about 100 times below the prediction, as if m/s2 had been read as cm/s2"},
    {{-2.99, 0}, "PGA is about 1000 times below the prediction, as if g had been read as cm/s2"},
    {{0, -2}, "PGV is about 100 times below the prediction, as if m/s had been read as cm/s"},
    {{-2, -2},
     "PGA and PGV are about 100 times below the prediction, as if m/s2 had been read as cm/s2, and m/s had been read "
     "as cm/s"},
    {{-2.99, -2},
     "PGA and PGV are far below the prediction, as if g had been read as cm/s2, and m/s had been read as cm/s"},
    {{0.99, 0}, "PGA is about 10 times above what the PGV suggests, as if cm/s2 had been read as %g"},
    {{2, 0}, "PGA is about 100 times above what the PGV suggests, as if cm/s2 had been read as m/s2"},
    {{2.99, 0}, "PGA is about 1000 times above what the PGV suggests, as if cm/s2 had been read as g"},
    {{0, 2}, "PGV is about 100 times above what the PGA suggests, as if cm/s had been read as m/s"},
});
/// The prior probability of each unit error.
constexpr double unit_error_chance = 0.005;
/// The prior probability that both of a sender's peaks are off by some other factor, for each log10 unit of that
/// factor. A magnitude that is as far off is much likelier, so a lone network is believed.
constexpr double wrong_gain_density = 0.0003;
// How the ratio of PGA to PGV scatters, in log10 units: for a sender as a whole, and for one station.
constexpr double ratio_sigma = 0.2;
constexpr double station_ratio_sigma = 0.4;
/// The likelihood, against a perfect fit, of a ratio that is simply wrong.
constexpr double broken_ratio = 0.001;
/// How much small and crustal earthquakes of one magnitude differ, which is more than large Vrancea ones do.
constexpr double small_event_sigma_log10 = 0.25;
/// Converts the shared error of far observations from degrees to log10 units. Far peaks depart from a model by more
/// than far intensities do.
constexpr double far_log10_per_degree = 0.5;
// How the reports' median scatters, in degrees.
constexpr double reports_sigma = 0.7;
constexpr double one_report_sigma = 1;

constexpr double magnitude_step = 0.05;
constexpr int offset_steps = 10;
// A magnitude shift below the first value is ignored, so that a sound origin stays as given. One above the second
// counts in full.
constexpr double ignored_shift = 0.08;
constexpr double full_shift = 0.24;
// If a value's chance of being sound is below the first limit, it is left out. Above the second, it counts in full.
constexpr double least_chance = 0.05;
constexpr double full_chance = 0.9;
/// Stations revise the magnitude in full once the best of them has this weight.
constexpr double weight_for_full_revision = 0.2;
constexpr double observations_to_lower = 6;

using ByUnitError = std::array<double, unit_errors.size()>;

/// The interquartile mean. Like a median it resists outliers, but no single value decides it. It is 0 if there are no
/// values.
double mean_of_middle_half(std::vector<double> values) {
    std::ranges::sort(values);
    const auto share_below = [&](std::size_t rank) {
        return ramp(static_cast<double>(rank) / static_cast<double>(values.size()), 0.25, 0.75);
    };
    double mean = 0;
    for (std::size_t rank = 0; rank < values.size(); ++rank) {
        mean += values[rank] * (share_below(rank + 1) - share_below(rank));
    }
    return mean;
}

/// One sender's part in the weighing.
struct WeighedSender {
    const SenderEvidence& evidence;
    std::array<PeakLikelihood, 2> likelihoods{PeakLikelihood(evidence.peaks[0]), PeakLikelihood(evidence.peaks[1])};
    double ratio = mean_of_middle_half(evidence.ratios);
    // The posterior, not yet normalised. Each curve holds only the cases in which that peak's unit is right.
    ByUnitError error_chances{};
    std::array<LevelCurve, 2> beliefs{};

    /// Gives each unit error's prior probability, times how well it explains the ratio of the two peaks.
    ByUnitError error_chances_by_ratio(double rise_of_ratio) const {
        const double sigma = std::hypot(ratio_sigma, station_ratio_sigma / std::sqrt(evidence.ratios.size()));
        ByUnitError weights{};
        for (std::size_t i = 0; i < unit_errors.size(); ++i) {
            const auto [pga, pgv] = unit_errors.at(i).log10;
            if (!evidence.ratios.empty()) {
                const double fit =
                    std::pow(std::cosh(0.9 * (ratio - rise_of_ratio - pga + pgv) / sigma), -2);  // a logistic curve
                weights.at(i) = i == 0 ? fit + broken_ratio : unit_error_chance * fit;
            } else if (i == 0 || (evidence.peaks[0].values.empty() ? pga == 0 && pgv < 0 : pgv == 0 && pga < 0)) {
                // If the sender has only one kind of peak, only the errors that make that peak too low are considered.
                weights.at(i) = i == 0 ? 1 : unit_error_chance;
            }
        }
        return weights;
    }

    /// The likelihood of a wrong gain times its chance. Only the ratio of the true levels matters to it.
    double wrong_gain(double rise_of_ratio) const {
        double sum = 0;
        for (int step = -50; step <= 50; ++step) {
            const double level = step * LevelCurve::step;
            sum += likelihoods[0].at(level + rise_of_ratio / 2) * likelihoods[1].at(level - rise_of_ratio / 2);
        }
        return wrong_gain_density * LevelCurve::step * sum;
    }

    /// For each unit error that is possible, calls visit(its index, each peak's likelihood at the true levels, their
    /// product with the error's probability).
    template <typename Visit>
    void for_each_unit_error(const ByUnitError& chances, std::array<double, 2> true_levels, Visit visit) const {
        for (std::size_t i = 0; i < chances.size(); ++i) {
            if (chances[i] > 1e-12) {
                const std::array parts{likelihoods[0].at(true_levels[0] + unit_errors[i].log10[0]),
                                       likelihoods[1].at(true_levels[1] + unit_errors[i].log10[1])};
                visit(i, parts, chances[i] * parts[0] * parts[1]);
            }
        }
    }
};

/// Sums over the magnitudes, the offsets that an earthquake's peaks may share, and the senders' unit errors. No case is
/// chosen over another, so the result moves smoothly with every value.
class Weighing {
public:
    Weighing(const MapInputs& inputs, const MappedSource& prior, const MappedSource& reference) {
        const Prediction prediction(inputs.event, inputs.settings, reference);
        evidence_ = source_evidence(inputs, prediction);
        for (const auto& sender : evidence_.senders) {
            senders_.push_back({sender});
        }
        const OriginSettings& settings = inputs.settings.origin;
        const double scale = std::hypot(settings.magnitude_scale, prior.magnitude_doubt);
        const long steps = std::lround((trial_magnitudes.back() - trial_magnitudes.front()) / magnitude_step);
        for (long step = 0; step <= steps; ++step) {
            const double magnitude = trial_magnitudes.front() + magnitude_step * static_cast<double>(step);
            // Student's t with two degrees of freedom: usually right, and sometimes very wrong.
            const double chance = std::pow(1 + std::pow((magnitude - prior.magnitude) / scale, 2) / 2, -1.5);
            const double large =
                (1 - weak_motion_share(magnitude)) * (1 - prediction.choice().weight(SourceKind::crustal));
            add(magnitude, chance * likelihood_of_reports(magnitude),
                std::hypot(std::lerp(small_event_sigma_log10, settings.event_sigma_log10, large),
                           far_log10_per_degree * evidence_.stations_far_sigma));
        }
    }
    Weighing(const Weighing&) = delete;

    const SourceEvidence& evidence() const { return evidence_; }
    const std::vector<WeighedSender>& senders() const { return senders_; }
    double total() const { return total_; }
    double mean() const { return sum_ / total_; }
    double variance() const { return squares_ / total_ - mean() * mean(); }

private:
    double likelihood_of_reports(double magnitude) const {
        return evidence_.report_count < min_observations_of_size
                   ? 1
                   : normal_density(evidence_.report_misfit.at(magnitude),
                                    std::hypot(reports_sigma, one_report_sigma / std::sqrt(evidence_.report_count),
                                               evidence_.reports_far_sigma));
    }

    void add(double magnitude, double chance, double event_sigma_log10) {
        std::vector<std::array<double, 2>> rises;
        std::vector<ByUnitError> error_chances;
        std::vector<double> wrong_gains;
        for (const auto& sender : senders_) {
            rises.push_back({sender.evidence.peaks[0].rise.at(magnitude), sender.evidence.peaks[1].rise.at(magnitude)});
            error_chances.push_back(sender.error_chances_by_ratio(rises.back()[0] - rises.back()[1]));
            wrong_gains.push_back(error_chances.back()[0] * sender.wrong_gain(rises.back()[0] - rises.back()[1]));
        }
        std::vector<double> likelihoods(senders_.size());
        for (int step = -offset_steps; step <= offset_steps; ++step) {
            const double score = 4.0 * step / offset_steps;
            const auto levels_of = [&](std::size_t i) {
                return std::array{rises[i][0] + score * event_sigma_log10, rises[i][1] + score * event_sigma_log10};
            };
            double weight = chance * normal_density(score, 1);
            for (std::size_t i = 0; i < senders_.size(); ++i) {
                likelihoods[i] = wrong_gains[i];
                senders_[i].for_each_unit_error(error_chances[i], levels_of(i),
                                                [&](std::size_t, auto, double product) { likelihoods[i] += product; });
                weight *= likelihoods[i];
            }
            total_ += weight;
            sum_ += weight * magnitude;
            squares_ += weight * magnitude * magnitude;
            for (std::size_t i = 0; i < senders_.size(); ++i) {
                senders_[i].for_each_unit_error(
                    error_chances[i], levels_of(i), [&](std::size_t unit_error, auto parts, double product) {
                        const double share = weight * product / likelihoods[i];
                        senders_[i].error_chances[unit_error] += share;
                        for (std::size_t peak = 0; peak < 2; ++peak) {
                            if (unit_errors[unit_error].log10[peak] == 0) {
                                senders_[i].beliefs[peak].add(levels_of(i)[peak], share / parts[peak]);
                            }
                        }
                    });
            }
        }
    }

    SourceEvidence evidence_;
    std::vector<WeighedSender> senders_;
    double total_ = 0;
    double sum_ = 0;
    double squares_ = 0;
};

TrustByRecord trust_in_records(const Weighing& weighing, const MapInputs& inputs) {
    TrustByRecord trust(inputs.observations.stations.size());
    for (const auto& sender : weighing.senders()) {
        for (std::size_t peak = 0; peak < 2; ++peak) {
            double in_its_unit = 0;
            for (std::size_t unit_error = 0; unit_error < unit_errors.size(); ++unit_error) {
                in_its_unit += unit_errors.at(unit_error).log10.at(peak) == 0
                                   ? sender.error_chances.at(unit_error) / weighing.total()
                                   : 0;
            }
            const LevelCurve chance = sender.likelihoods.at(peak).chance_of_sound(sender.beliefs.at(peak));
            const auto weight_of = [&](const PeakEvidence::Value& value) {
                return ramp(chance.at(value.residual) / weighing.total(), least_chance, full_chance);
            };
            const auto& values = sender.evidence.peaks.at(peak).values;
            const double best = values.empty() ? ramp(in_its_unit, least_chance, full_chance)
                                               : weight_of(std::ranges::max(values, {}, weight_of));
            for (const std::size_t record : sender.evidence.records) {
                trust[record].at(peak) = {best, best, in_its_unit < 0.5};
            }
            for (const auto& value : values) {
                trust[value.record].at(peak).weight = weight_of(value);
            }
        }
    }
    return trust;
}

SenderDiagnosis diagnosis_of(const WeighedSender& sender, const Weighing& weighing) {
    SenderDiagnosis diagnosis{sender.evidence.source};
    if (std::accumulate(sender.error_chances.begin() + 1, sender.error_chances.end(), 0.0) > weighing.total() / 2) {
        diagnosis.unit_error = unit_errors
                                   .at(std::max_element(sender.error_chances.begin() + 1, sender.error_chances.end()) -
                                       sender.error_chances.begin())
                                   .cause;
    }
    for (const auto& peaks : sender.evidence.peaks) {
        for (const auto& value : peaks.values) {
            const double residual = value.residual - peaks.rise.at(weighing.mean());
            double& mean = diagnosis.residuals.try_emplace(value.record, residual).first->second;
            mean = (mean + residual) / 2;
        }
    }
    return diagnosis;
}

/// `reference` is the source whose fall-off with distance the stations are compared with.
WeighedSource weighed_from(const MapInputs& inputs, const MappedSource& prior, const MappedSource& reference) {
    const Weighing weighing(inputs, prior, reference);
    WeighedSource weighed{prior, TrustByRecord(inputs.observations.stations.size())};
    for (const auto& sender : weighing.senders()) {
        weighed.senders.push_back(diagnosis_of(sender, weighing));
    }
    if (!is_origin_weighed(inputs.event, inputs.settings)) {
        return weighed;
    }
    weighed.trust = trust_in_records(weighing, inputs);
    const SourceEvidence& evidence = weighing.evidence();
    // If all the stations are left out of the map, they do not revise its magnitude either.
    double revision_share = evidence.report_count >= min_observations_of_size ? 1 : 0;
    for (const auto& sender : evidence.senders) {
        for (std::size_t peak = 0; peak < 2 && evidence.instrument_count >= min_observations_of_size; ++peak) {
            for (const auto& value : sender.peaks.at(peak).values) {
                revision_share = std::max(
                    revision_share, ramp(weighed.trust[value.record].at(peak).weight, 0, weight_for_full_revision));
            }
        }
    }
    // To lower a magnitude wrongly is the worse error, so that takes more observations.
    const double offset = weighing.mean() - prior.magnitude;
    const auto count = static_cast<double>(std::max(evidence.instrument_count, evidence.report_count));
    revision_share *= std::lerp(ramp(count, min_observations_of_size - 1, observations_to_lower), 1.0,
                                ramp(offset, -ignored_shift, 0));
    if (inputs.event.magnitude && revision_share > 0) {
        const double shift = revision_share * ramp(std::abs(offset), ignored_shift, full_shift) * offset;
        // The settings' tau already holds the usual error of a magnitude.
        const double excess = std::max(weighing.variance() - std::pow(inputs.settings.origin.magnitude_scale, 2), 0.0);
        weighed.source = source_of_magnitude(prior.magnitude + shift, inputs.event, inputs.settings);
        weighed.source.magnitude_doubt = std::lerp(prior.magnitude_doubt, std::sqrt(excess), revision_share);
        weighed.source.observed_shift = shift;
    }
    return weighed;
}

}  // namespace

WeighedSource weigh_source(const MapInputs& inputs) {
    const MappedSource prior =
        inputs.event.magnitude ? source_from_origin(inputs.event, inputs.settings) : source_from_observations(inputs);
    if (inputs.observations.size() == 0) {
        return {prior};
    }
    // Against a badly wrong magnitude, sound stations look faulty. So if the first pass moves the magnitude, a second
    // pass compares them with the revised one.
    const WeighedSource first = weighed_from(inputs, prior, prior);
    return first.source.observed_shift == 0 ? first : weighed_from(inputs, prior, first.source);
}

}  // namespace vshake
