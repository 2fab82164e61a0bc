#include "grid/mapping/source_evidence.hpp"

#include <algorithm>
#include <map>

#include "core/base/statistics.hpp"
#include "grid/mapping/report_bias.hpp"
#include "grid/mapping/sites.hpp"
#include "grid/numerics/parallel.hpp"

namespace vshake {
namespace {

/// A median of more is hardly surer, and each costs a prediction at every trial magnitude.
constexpr std::size_t max_sampled = 80;
/// The smaller senders past this many are taken as one.
constexpr std::size_t max_groups = 8;

template <typename Record>
std::vector<const Record*> evenly_sampled(const std::vector<const Record*>& records) {
    std::vector<const Record*> sample(std::min(records.size(), max_sampled));
    for (std::size_t i = 0; i < sample.size(); ++i) {
        sample[i] = records[i * records.size() / sample.size()];
    }
    return sample;
}

bool is_near(const MapInputs& inputs, Location location) {
    return distance(on_sphere(inputs.event.hypocentre.location), on_sphere(location)) <=
           std::min(trusted_distance_km, inputs.settings.max_observation_distance_km);
}

using Sender = std::pair<std::string, std::vector<const Station*>>;

std::vector<Sender> senders_of(const MapInputs& inputs) {
    std::map<std::string, std::vector<const Station*>> by_source;
    for (const auto& station : inputs.observations.stations) {
        if (is_evidence_of_size(station, inputs)) {
            by_source[station.source].push_back(&station);
        }
    }
    std::vector<Sender> senders(by_source.begin(), by_source.end());
    std::ranges::stable_sort(senders, std::greater(), [](const Sender& sender) { return sender.second.size(); });
    for (; senders.size() > max_groups; senders.pop_back()) {
        Sender& rest = senders[max_groups - 1];
        rest.first = "several smaller sources";
        std::ranges::copy(senders.back().second, std::back_inserter(rest.second));
    }
    return senders;
}

std::optional<double> median_misfit(const std::vector<const Station*>& stations, Quantity peak,
                                    const Prediction& prediction) {
    std::vector<double> residuals;
    for (const Station* station : stations) {
        if (const auto value = log10_motion_of(*station, peak)) {
            residuals.push_back(*value - prediction.at(peak, *station));
        }
    }
    return residuals.empty() ? std::nullopt : std::optional(median_of(residuals));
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

bool is_evidence_of_size(const Station& station, const MapInputs& inputs) {
    return station.fault.empty() && !station.is_lower_bound() && exclusion_of(station, inputs) == nullptr &&
           is_near(inputs, station.location) && (station.motion[Quantity::pga] || station.motion[Quantity::pgv]);
}

SourceEvidence source_evidence(const MapInputs& inputs) {
    std::vector<const Report*> reports;
    for (const auto& report : inputs.observations.reports) {
        if (report.fault.empty() && is_near(inputs, report.location)) {
            reports.push_back(&report);
        }
    }
    SourceEvidence evidence{.report_count = reports.size()};
    reports = evenly_sampled(reports);
    auto senders = senders_of(inputs);
    for (auto& [source, stations] : senders) {
        evidence.groups.push_back({source, stations.size()});
        stations = evenly_sampled(stations);
    }
    if (senders.empty() && reports.empty()) {
        return evidence;
    }
    parallel_for(trial_magnitudes.size(), [&](std::size_t trial) {
        const Prediction prediction(inputs.event, inputs.settings,
                                    source_of_magnitude(trial_magnitudes.at(trial), inputs.event, inputs.settings));
        evidence.report_misfits.at(trial) = median_misfit(reports, prediction);
        for (std::size_t i = 0; i < senders.size(); ++i) {
            evidence.groups[i].misfits.at(trial) = {median_misfit(senders[i].second, Quantity::pga, prediction),
                                                    median_misfit(senders[i].second, Quantity::pgv, prediction)};
        }
    });
    return evidence;
}

}  // namespace vshake
