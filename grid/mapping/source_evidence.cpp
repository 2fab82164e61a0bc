#include "grid/mapping/source_evidence.hpp"

#include <algorithm>
#include <map>

#include "core/base/statistics.hpp"
#include "core/domain/station_merge.hpp"
#include "grid/mapping/report_bias.hpp"
#include "grid/mapping/sites.hpp"
#include "grid/numerics/parallel.hpp"

namespace vshake {
namespace {

// Each sampled observation costs a prediction at every trial magnitude.
constexpr std::size_t max_sampled_stations = 16;
constexpr std::size_t max_sampled_reports = 80;
/// The smaller senders past this many are taken as one.
constexpr std::size_t max_senders = 8;
constexpr double far_station_weight = 0.5;

template <typename Item>
std::vector<Item> evenly_sampled(const std::vector<Item>& items, std::size_t max_count) {
    std::vector<Item> sample(std::min(items.size(), max_count));
    for (std::size_t i = 0; i < sample.size(); ++i) {
        sample[i] = items[i * items.size() / sample.size()];
    }
    return sample;
}

/// Gives a test of whether a place is near enough to the epicentre to be evidence.
auto nearness_test(const MapInputs& inputs) {
    return [epicentre = on_sphere(inputs.event.hypocentre.location),
            limit_km = std::min(trusted_distance_km, inputs.settings.max_observation_distance_km)](Location location) {
        return distance(epicentre, on_sphere(location)) <= limit_km;
    };
}

std::vector<SenderEvidence> largest_senders(std::map<std::string, SenderEvidence> by_source) {
    std::vector<SenderEvidence> senders;
    for (auto& entry : by_source) {
        senders.emplace_back(std::move(entry.second)).source = entry.first;
    }
    std::ranges::stable_sort(senders, std::greater(), [](const SenderEvidence& one) { return one.records.size(); });
    for (; senders.size() > max_senders; senders.pop_back()) {
        senders[max_senders - 1].source = "several smaller sources";
        std::ranges::copy(senders.back().records, std::back_inserter(senders[max_senders - 1].records));
    }
    return senders;
}

void add_stations(const MapInputs& inputs, const Prediction& prediction, SourceEvidence& evidence) {
    const auto& stations = inputs.observations.stations;
    std::vector<double> shares(stations.size());
    std::map<std::string, SenderEvidence> by_source;
    for (auto& records : records_by_instrument(stations)) {
        std::erase_if(records, [&](const Station* one) {
            return !one->fault.empty() || one->is_lower_bound() || exclusion_of(*one, inputs) != nullptr ||
                   !(one->motion[Quantity::pga] || one->motion[Quantity::pgv]);
        });
        const bool counts = !records.empty() && nearness_test(inputs)(records.front()->location);
        evidence.instrument_count += counts ? 1 : 0;
        for (const Station* record : records) {
            const std::size_t index = record - stations.data();
            by_source[record->source].records.push_back(index);
            shares[index] = counts ? 1 / static_cast<double>(records.size()) : 0;
        }
    }
    evidence.senders = largest_senders(std::move(by_source));
    double total_weight = 0;
    for (auto& sender : evidence.senders) {
        for (const std::size_t record : sender.records) {
            if (shares[record] == 0) {
                continue;
            }
            const Station& station = stations[record];
            const double far = prediction.far_share(prediction.source().distances_to(station.location));
            const double distance_weight = std::lerp(1.0, far_station_weight, far);
            evidence.stations_far_sigma += shares[record] * distance_weight * far * prediction.far_sigma();
            total_weight += shares[record] * distance_weight;
            const bool has_both = station.motion[Quantity::pga] && station.motion[Quantity::pgv];
            for (std::size_t peak = 0; peak < 2; ++peak) {
                if (const auto value = log10_motion_of(station, weighed_peaks.at(peak))) {
                    PeakEvidence& peaks = sender.peaks.at(peak);
                    peaks.values.push_back(
                        {record, *value - prediction.at(weighed_peaks.at(peak), station), distance_weight});
                    peaks.share_of_instrument =
                        std::lerp(peaks.share_of_instrument, shares[record] / (has_both ? 2 : 1),
                                  1 / static_cast<double>(peaks.values.size()));
                }
            }
            if (has_both) {
                sender.ratios.push_back(sender.peaks[0].values.back().residual -
                                        sender.peaks[1].values.back().residual);
            }
        }
    }
    evidence.stations_far_sigma /= total_weight > 0 ? total_weight : 1;
}

/// Gives the mean residual of a sample of the values under another prediction, less that under their own.
double change_of_residual(const PeakEvidence& peaks, Quantity peak, const Prediction& other, const MapInputs& inputs) {
    double sum = 0;
    double total_weight = 0;
    for (const auto& value : evenly_sampled(peaks.values, max_sampled_stations)) {
        const Station& station = inputs.observations.stations[value.record];
        sum += value.distance_weight *
               (log10_motion_of(station, peak).value_or(0) - other.at(peak, station) - value.residual);
        total_weight += value.distance_weight;
    }
    return total_weight > 0 ? sum / total_weight : 0;
}

/// Reports stop at the least intensity that people notice, so a report there fits any weaker prediction.
double median_misfit(const std::vector<const Report*>& reports, const Prediction& prediction) {
    std::vector<double> residuals(reports.size());
    std::ranges::transform(reports, residuals.begin(), [&](const Report* report) {
        return std::max(report->intensity, felt_intensity) -
               std::max(prediction.at(Quantity::intensity, report->location), felt_intensity);
    });
    return residuals.empty() ? 0 : median_of(residuals);
}

}  // namespace

double ByMagnitude::at(double magnitude) const {
    const std::size_t upper = std::lower_bound(trial_magnitudes.begin() + 1, trial_magnitudes.end() - 1, magnitude) -
                              trial_magnitudes.begin();
    return std::lerp(at_trials.at(upper - 1), at_trials.at(upper),
                     ramp(magnitude, trial_magnitudes.at(upper - 1), trial_magnitudes.at(upper)));
}

SourceEvidence source_evidence(const MapInputs& inputs, const Prediction& prediction) {
    const auto is_near = nearness_test(inputs);
    std::vector<const Report*> reports;
    for (const auto& report : inputs.observations.reports) {
        if (report.fault.empty() && !is_place_of_the_public(report.place) && is_near(report.location)) {
            reports.push_back(&report);
        }
    }
    SourceEvidence evidence{.report_count = reports.size()};
    reports = evenly_sampled(reports, max_sampled_reports);
    for (const Report* report : reports) {
        evidence.reports_far_sigma += prediction.far_sigma() / static_cast<double>(reports.size()) *
                                      prediction.far_share(prediction.source().distances_to(report->location));
    }
    add_stations(inputs, prediction, evidence);
    if (evidence.instrument_count == 0 && reports.empty()) {
        return evidence;
    }
    parallel_for(trial_magnitudes.size(), [&](std::size_t trial) {
        const Prediction other(inputs.event, inputs.settings,
                               source_of_magnitude(trial_magnitudes.at(trial), inputs.event, inputs.settings));
        evidence.report_misfit.at_trials.at(trial) = median_misfit(reports, other);
        for (auto& sender : evidence.senders) {
            for (std::size_t peak = 0; peak < 2; ++peak) {
                sender.peaks.at(peak).rise.at_trials.at(trial) =
                    -change_of_residual(sender.peaks.at(peak), weighed_peaks.at(peak), other, inputs);
            }
        }
    });
    return evidence;
}

}  // namespace vshake
