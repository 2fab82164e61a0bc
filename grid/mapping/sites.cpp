#include "grid/mapping/sites.hpp"

#include <fmt/core.h>

#include "core/base/statistics.hpp"
#include "core/domain/placement.hpp"
#include "core/domain/station_merge.hpp"
#include "grid/mapping/report_bias.hpp"
#include "grid/numerics/parallel.hpp"

namespace vshake {
namespace {

/// The mean of the two peaks' intensities. Where they are too far apart, one peak is faulty: the one further from
/// the prediction is rejected.
std::optional<double> intensity_from_peaks(Site& site, const Prediction& prediction, double max_disagreement) {
    const auto from = [&](Quantity peak) -> std::optional<double> {
        const auto value = log10_motion_of(*site.station, peak);
        return value ? std::optional(prediction.intensity_from(peak, *value)) : std::nullopt;
    };
    const auto from_pga = from(Quantity::pga);
    const auto from_pgv = from(Quantity::pgv);
    if (!from_pga || !from_pgv) {
        return from_pga ? from_pga : from_pgv;
    }
    if (std::abs(*from_pga - *from_pgv) <= max_disagreement) {
        return (*from_pga + *from_pgv) / 2;
    }
    const double predicted = prediction.at(Quantity::intensity, *site.station);
    const bool trusts_pga = std::abs(*from_pga - predicted) <= std::abs(*from_pgv - predicted);
    if (const auto faulty = site.readings.find(trusts_pga ? Quantity::pgv : Quantity::pga);
        faulty != site.readings.end()) {
        faulty->second.rejection = {
            "peaks_disagree",
            fmt::format("PGA gives intensity {:.1f} and PGV {:.1f}; this one is further from the prediction", *from_pga,
                        *from_pgv)};
    }
    return trusts_pga ? from_pga : from_pgv;
}

/// Where a station lacks a spectral acceleration, takes it to lie as far from its prediction as the nearest peak does.
void infer_spectra(Site& site, const Station& station, const Prediction& prediction,
                   std::span<const Quantity> quantities) {
    constexpr double shape_sigma_log10 = 0.15;
    for (const auto quantity : spectral_quantities) {
        const Quantity peak = info_of(quantity).period_s < 0.5 ? Quantity::pga : Quantity::pgv;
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

Site site_of(const Station& station, const MapInputs& inputs, const Prediction& prediction,
             std::span<const Quantity> quantities) {
    Site site{station, std::nullopt, station.location};
    site.is_forced = inputs.forced_stations.contains(station.code);
    const auto add_reading = [&](Quantity quantity, std::optional<double> observed) {
        if (observed && std::ranges::count(quantities, quantity) > 0) {
            site.readings[quantity] = {.observed = *observed,
                                       .predicted = prediction.at(quantity, station),
                                       .sigma = prediction.station_sigma(quantity, site.location),
                                       .site_term = prediction.site_term(quantity, station)};
        }
    };
    for (const auto quantity : quantities) {
        add_reading(quantity, log10_motion_of(station, quantity));
    }
    if (inputs.settings.ties_spectra_to_peaks) {
        infer_spectra(site, station, prediction, quantities);
    }
    const auto from_peaks = intensity_from_peaks(site, prediction, inputs.settings.max_peak_disagreement);
    add_reading(Quantity::intensity, uses_j_s(station, inputs.settings) ? station.j_s : from_peaks);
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

Site site_of(const Report& report, const MapSettings& settings, const Prediction& prediction) {
    Site site{std::nullopt, report, report.location};
    site.readings[Quantity::intensity] = {
        report.intensity, prediction.at(Quantity::intensity, site.location),
        sigma_of(report, settings, prediction.field_model(Quantity::intensity).local_sigma)};
    if (!report.fault.empty()) {
        reject_all(site, {"fault", report.fault});
    }
    return site;
}

void allow_for_bias(Reading& reading, double epicentral_km, const MapSettings& settings) {
    const double share = biased_share(reading.observed, reading.predicted, epicentral_km, settings);
    reading.expected_bias = share * std::max(std::min(reading.observed, felt_intensity) - reading.predicted, 0.0);
    // Squared, since even a small share of so wide an error takes most of a report's say.
    reading.bias_sigma = share * share * settings.report_bias_sigma;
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

void reject_all(Site& site, const Rejection& rejection) {
    site.rejection = rejection;
    for (auto& entry : site.readings) {
        entry.second.rejection = rejection;
    }
}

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

std::vector<Site> sites_of(const MapInputs& inputs, const Prediction& prediction,
                           std::span<const Quantity> quantities) {
    const std::vector<Station> stations = merge_sources(inputs.observations.stations);
    const auto& reports = inputs.observations.reports;
    const bool needs_reports = std::ranges::count(quantities, Quantity::intensity) > 0;
    std::vector<Site> sites(stations.size() + (needs_reports ? reports.size() : 0));
    const double limit_km = inputs.settings.max_observation_distance_km;
    parallel_for(sites.size(), [&](std::size_t i) {
        Site& site = sites[i] = i < stations.size()
                                    ? site_of(stations[i], inputs, prediction, quantities)
                                    : site_of(reports[i - stations.size()], inputs.settings, prediction);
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
    return sites;
}

}  // namespace vshake
