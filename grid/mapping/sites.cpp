#include "grid/mapping/sites.hpp"

#include <fmt/core.h>

#include "core/base/statistics.hpp"
#include "core/domain/placement.hpp"
#include "core/domain/station_merge.hpp"
#include "grid/mapping/report_bias.hpp"
#include "grid/mapping/source_evidence.hpp"
#include "grid/numerics/parallel.hpp"

namespace vshake {
namespace {

const Rejection in_another_unit{"fault", "its sender's peaks seem to be in another unit"};

void reject_all(Site& site, const Rejection& rejection) {
    site.rejection = rejection;
    for (auto& entry : site.readings) {
        entry.second.rejection = rejection;
    }
}

/// One instrument as its senders have it, with the trust in its accelerations and in its velocity.
struct Instrument {
    Station station;
    std::array<Trust, 2> trust;
};

std::size_t peak_behind(Quantity quantity) {
    return quantity == Quantity::pgv ? 1 : 0;
}

/// Of several senders' values the largest stands, but only as far as it is believed like the best of them.
Instrument instrument_of(const RecordGroup& records, const MapInputs& inputs, const TrustByRecord& trust) {
    Instrument instrument{merged_record(records)};
    for (const auto quantity : motion_quantities) {
        std::vector<std::pair<Trust, double>> values;
        for (const Station* record : records) {
            if (record->fault.empty() && record->motion[quantity]) {
                values.emplace_back(trust[record - inputs.observations.stations.data()].at(peak_behind(quantity)),
                                    *record->motion[quantity]);
            }
        }
        if (values.empty() || inputs.forced_stations.contains(instrument.station.code)) {
            continue;
        }
        const auto [best, its_value] =
            std::ranges::max(values, {}, [](const auto& one) { return std::pair(one.first.weight, one.second); });
        double value = its_value;
        for (const auto& [other, other_value] : values) {
            const double share = best.weight > 0 ? other.weight / best.weight : 0;
            value = std::max(value, its_value * std::pow(other_value / its_value, share));
        }
        instrument.station.motion[quantity] = value;
        if (quantity == Quantity::pga || quantity == Quantity::pgv) {
            instrument.trust.at(peak_behind(quantity)) = best;
        }
    }
    return instrument;
}

/// Where the two peaks' intensities are too far apart, one is faulty: the one further from the prediction loses its
/// weight. Returns whether they are.
bool doubt_disagreeing_peak(Instrument& instrument, std::array<double, 2> intensities, double predicted,
                            const MapSettings& settings) {
    // The plain rule is a step. Otherwise doubt grows over a degree, and so does the blame as the peaks change places.
    const double width = settings.weighs_origin() ? 0.5 : 1e-9;
    const double doubt =
        ramp(std::abs(intensities[0] - intensities[1]) - settings.max_peak_disagreement, -width, width);
    const double further = std::abs(intensities[0] - predicted) - std::abs(intensities[1] - predicted);
    const auto [of_pga, of_pgv] = instrument.trust;
    instrument.trust[0].weight *= 1 - doubt * of_pgv.weight * ramp(further, -2 * width, 0);
    instrument.trust[1].weight *= 1 - doubt * of_pga.weight * ramp(further, 2 * width, 0);
    return doubt == 1;
}

/// A station's intensity is the mean of its two peaks', by their weights.
void add_intensity(Site& site, Instrument& instrument, const MapSettings& settings, const Prediction& prediction) {
    // Where the peaks have a model of their own, a station says only how far it lies from that model.
    constexpr double degrees_per_log10 = 2;
    const Station& station = instrument.station;
    Reading reading{.predicted = prediction.at(Quantity::intensity, station),
                    .sigma = prediction.station_sigma(Quantity::intensity, site.location),
                    .site_term = prediction.site_term(Quantity::intensity, station),
                    .weight = 0,
                    .sender_weight = 0};
    const std::array peaks{log10_motion_of(station, Quantity::pga), log10_motion_of(station, Quantity::pgv)};
    const std::array intensities{prediction.intensity_from(Quantity::pga, peaks[0].value_or(0)),
                                 prediction.intensity_from(Quantity::pgv, peaks[1].value_or(0))};
    const bool disagree =
        peaks[0] && peaks[1] && doubt_disagreeing_peak(instrument, intensities, reading.predicted, settings);
    const double own_model = prediction.motion_model_weight();
    double total = 0;
    bool has_wrong_unit = true;
    for (std::size_t peak = 0; peak < 2; ++peak) {
        const Quantity quantity = weighed_peaks.at(peak);
        const Trust& trust = instrument.trust.at(peak);
        if (!peaks.at(peak)) {
            continue;
        }
        if (disagree && trust.weight == 0 && site.readings.contains(quantity)) {
            site.readings[quantity].rejection = {
                "peaks_disagree",
                fmt::format("PGA gives intensity {:.1f} and PGV {:.1f}; this one is further from the prediction",
                            intensities[0], intensities[1])};
        }
        const double weight = std::max(trust.weight, 1e-30);
        const double by_own_model =
            own_model == 0 ? 0 : degrees_per_log10 * (peaks.at(peak).value_or(0) - prediction.at(quantity, station));
        total += weight;
        reading.observed += weight * intensities.at(peak);
        reading.expected_bias += weight * own_model * (intensities.at(peak) - reading.predicted - by_own_model);
        reading.weight = std::max(reading.weight, trust.weight);
        reading.sender_weight = std::max(reading.sender_weight, trust.sender_weight);
        has_wrong_unit = has_wrong_unit && trust.has_wrong_unit;
    }
    if (uses_j_s(station, settings)) {
        reading.observed = station.j_s.value_or(0);
        reading.expected_bias = 0;
        reading.weight = instrument.trust[0].weight;
        reading.sender_weight = instrument.trust[0].sender_weight;
    } else if (total > 0) {
        reading.observed /= total;
        reading.expected_bias /= total;
    } else {
        return;
    }
    if (has_wrong_unit && reading.weight == 0) {
        reading.rejection = in_another_unit;
    }
    site.readings[Quantity::intensity] = std::move(reading);
}

Quantity nearest_peak(Quantity spectral) {
    return info_of(spectral).period_s < 0.5 ? Quantity::pga : Quantity::pgv;
}

/// Where a station lacks a spectral acceleration, takes it to lie as far from its prediction as the nearest peak does.
void infer_spectra(Site& site, const Station& station, const Prediction& prediction,
                   std::span<const Quantity> quantities) {
    constexpr double shape_sigma_log10 = 0.15;
    for (const auto quantity : spectral_quantities) {
        const Quantity peak = nearest_peak(quantity);
        const auto value = log10_motion_of(station, peak);
        if (value && !site.readings.contains(quantity) && std::ranges::count(quantities, quantity) > 0) {
            const double predicted = prediction.at(quantity, station);
            site.readings[quantity] = {
                .observed = predicted + *value - prediction.at(peak, station),
                .predicted = predicted,
                .sigma = std::hypot(prediction.station_sigma(quantity, site.location), shape_sigma_log10),
                .is_inferred = true};
        }
    }
}

Site site_of(Instrument instrument, const MapInputs& inputs, const Prediction& prediction,
             std::span<const Quantity> quantities) {
    const Station& station = instrument.station;
    Site site{std::make_shared<const Station>(station), std::nullopt, station.location};
    site.is_forced = inputs.forced_stations.contains(station.code);
    for (const auto quantity : quantities) {
        if (const auto observed = log10_motion_of(station, quantity)) {
            site.readings[quantity] = {.observed = *observed,
                                       .predicted = prediction.at(quantity, station),
                                       .sigma = prediction.station_sigma(quantity, site.location),
                                       .site_term = prediction.site_term(quantity, station)};
        }
    }
    if (inputs.settings.ties_spectra_to_peaks) {
        infer_spectra(site, station, prediction, quantities);
    }
    add_intensity(site, instrument, inputs.settings, prediction);
    if (std::ranges::count(quantities, Quantity::intensity) == 0) {
        site.readings.erase(Quantity::intensity);
    }
    for (auto& [quantity, reading] : site.readings) {
        if (quantity != Quantity::intensity) {
            const Trust& trust =
                instrument.trust.at(peak_behind(reading.is_inferred ? nearest_peak(quantity) : quantity));
            reading.weight = trust.weight;
            reading.sender_weight = trust.sender_weight;
            reading.rejection =
                !reading.rejection && trust.has_wrong_unit && trust.weight == 0 ? in_another_unit : reading.rejection;
        }
    }
    if (const std::string* reason = exclusion_of(station, inputs)) {
        reject_all(site, {"excluded", "excluded by an operator" + (reason->empty() ? "" : ": " + *reason)});
    } else if (!station.fault.empty()) {
        reject_all(site, {"fault", station.fault});
    } else if (site.readings.empty()) {
        reject_all(site, {"no_value", "it has no PGA and no PGV"});
    }
    return site;
}

/// A mean of many answers still differs from the smooth map by the local scatter, however small its own error.
double sigma_of(const Report& report, const MapSettings& settings, double local_sigma) {
    if (report.responses) {
        return std::hypot(local_sigma, report.intensity_sigma.value_or(0),
                          settings.response_sigma / std::sqrt(std::max(*report.responses, 1)));
    }
    return std::max(report.intensity_sigma.value_or(std::max(settings.report_sigma, local_sigma)),
                    settings.min_report_sigma);
}

Site site_of(const Report& report, const MapSettings& settings, const Prediction& prediction, double local_sigma) {
    Site site{nullptr, report, report.location};
    site.readings[Quantity::intensity] = {report.intensity, prediction.at(Quantity::intensity, site.location),
                                          sigma_of(report, settings, local_sigma)};
    if (!report.fault.empty()) {
        reject_all(site, {"fault", report.fault});
    }
    return site;
}

void allow_for_bias(Reading& reading, double epicentral_km, const MapSettings& settings) {
    const double share = biased_share(reading.observed, reading.predicted, epicentral_km, settings);
    reading.expected_bias = share * std::max(std::min(reading.observed, felt_intensity) - reading.predicted, 0.0);
    // Squared, since even a small share of so wide an error takes most of a report's weight.
    reading.bias_sigma = share * share * settings.report_bias_sigma;
}

/// A model's error grows with distance, so far observations share an error that the epicentre does not have. It
/// matters as far as they are all that there is: beside many near ones, they only shape their own surroundings.
void allow_for_distance(std::vector<Site>& sites, const Prediction& prediction) {
    std::vector<std::pair<Site*, double>> far_sites;
    double far_count = 0;
    double count = 0;
    for (auto& site : sites) {
        if (site.rejection || site.is_public()) {
            continue;
        }
        ++count;
        if (const double share = prediction.far_share(site.distances); share > 0) {
            far_count += far_sites.emplace_back(&site, share).second;
        }
    }
    for (const auto& [site, share] : far_sites) {
        if (const auto found = site->readings.find(Quantity::intensity); found != site->readings.end()) {
            found->second.far_sigma = prediction.far_sigma() * share * far_count / count;
        }
    }
}

/// Lists the residuals of the stations' readings that are not rejected so far.
std::vector<double> station_residuals(const std::vector<Site>& sites, Quantity quantity) {
    std::vector<double> residuals;
    for (const auto& site : sites) {
        if (const auto found = site.readings.find(quantity);
            site.station && found != site.readings.end() && !found->second.rejection) {
            residuals.push_back(found->second.residual());
        }
    }
    return residuals;
}

/// A station that was mis-scaled in past events counts again once it is nearer the others than its old error.
void reject_known_faults(std::vector<Site>& sites, const Calibration& calibration,
                         std::span<const Quantity> quantities) {
    for (const auto& faulty : calibration.faulty_stations) {
        const auto site = std::ranges::find_if(
            sites, [&](const Site& one) { return one.station && one.station->code == faulty.code; });
        if (!faulty.offset_log10 || site == sites.end() || site->rejection || site->is_forced) {
            continue;
        }
        for (const auto quantity : quantities) {
            const auto reading = site->readings.find(quantity);
            if (quantity == Quantity::intensity || reading == site->readings.end()) {
                continue;
            }
            const auto residuals = station_residuals(sites, quantity);
            const double offset = reading->second.residual() - (residuals.size() < 3 ? 0 : median_of(residuals));
            if (offset / *faulty.offset_log10 > 0.5) {
                reject_all(*site,
                           {"mis_scaled",
                            fmt::format("it read {:.2g} times its neighbours in {} past events, and is still off",
                                        std::pow(10.0, *faulty.offset_log10), faulty.records)});
                break;
            }
        }
    }
}

}  // namespace

const std::string* exclusion_of(const Station& station, const MapInputs& inputs) {
    for (const auto& [code, reason] : inputs.excluded_stations) {
        const auto is_its_record = [&, &excluded = code](const Station& record) {
            return record.code == excluded && geodesic_km(record.location, station.location) <= same_station_km;
        };
        if (code == station.code || (without_network(code) == without_network(station.code) &&
                                     std::ranges::any_of(inputs.observations.stations, is_its_record))) {
            return &reason;
        }
    }
    return nullptr;
}

bool uses_j_s(const Station& station, const MapSettings& settings) {
    // Sandi's scale was set on strong motion, and falls far below the observed intensity in weak motion.
    constexpr double min_j_s = 4.5;
    return settings.station_intensity_from == "j_s" && station.j_s >= min_j_s;
}

std::optional<double> log10_motion_of(const Station& station, Quantity quantity) {
    const auto& value = station.motion[quantity];
    return value ? std::optional(std::log10(*value)) : std::nullopt;
}

std::vector<Site> sites_of(const MapInputs& inputs, const Prediction& prediction, std::span<const Quantity> quantities,
                           const TrustByRecord& trust) {
    const auto stations = records_by_instrument(inputs.observations.stations);
    const auto& reports = inputs.observations.reports;
    const bool needs_reports = std::ranges::count(quantities, Quantity::intensity) > 0;
    std::vector<Site> sites(stations.size() + (needs_reports ? reports.size() : 0));
    const double limit_km = inputs.settings.max_observation_distance_km;
    const double local_sigma = prediction.field_model(Quantity::intensity).local_sigma;
    parallel_for(sites.size(), [&](std::size_t i) {
        Site& site = sites[i] = i < stations.size()
                                    ? site_of(instrument_of(stations[i], inputs, trust), inputs, prediction, quantities)
                                    : site_of(reports[i - stations.size()], inputs.settings, prediction, local_sigma);
        site.distances = prediction.source().distances_to(site.location);
        if (site.report) {
            allow_for_bias(site.readings.at(Quantity::intensity), site.distances.epicentral_km, inputs.settings);
        }
        if (site.distances.epicentral_km > limit_km) {
            reject_all(site, {"too_far", fmt::format("{:.0f} km from the epicentre, past the limit of {} km; {}",
                                                     site.distances.epicentral_km, limit_km,
                                                     looks_swapped(site.location, inputs.event.hypocentre.location)
                                                         ? "its lon and lat look swapped"
                                                         : "check its coordinates")});
        }
    });
    if (inputs.settings.calibration) {
        reject_known_faults(sites, *inputs.settings.calibration, quantities);
    }
    allow_for_distance(sites, prediction);
    return sites;
}

}  // namespace vshake
