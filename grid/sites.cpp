#include "grid/sites.hpp"

#include <fmt/core.h>

#include "core/models/constantin_2021.hpp"

namespace vshake {
namespace {

/// The mean of the two peaks' intensities. Where they are too far apart, one peak is faulty: the one further from
/// the prediction is rejected.
double intensity_of_station(Site& site, double predicted, double max_disagreement) {
    const auto& pga = site.station->pga_cm_s2;
    const auto& pgv = site.station->pgv_cm_s;
    if (!pga || !pgv) {
        return pga ? constantin_2021::pga.intensity_from_peak(*pga) : constantin_2021::pgv.intensity_from_peak(*pgv);
    }
    const double from_pga = constantin_2021::pga.intensity_from_peak(*pga);
    const double from_pgv = constantin_2021::pgv.intensity_from_peak(*pgv);
    if (std::abs(from_pga - from_pgv) <= max_disagreement) {
        return (from_pga + from_pgv) / 2;
    }
    const bool trusts_pga = std::abs(from_pga - predicted) <= std::abs(from_pgv - predicted);
    site.readings.at(trusts_pga ? Quantity::pgv : Quantity::pga).rejection = {
        "peaks_disagree",
        fmt::format("PGA gives intensity {:.1f} and PGV {:.1f}; this one is further from the prediction", from_pga,
                    from_pgv)};
    return trusts_pga ? from_pga : from_pgv;
}

void reject_all(Site& site, const Rejection& rejection) {
    for (auto& entry : site.readings) {
        entry.second.rejection = rejection;
    }
}

Site site_of(const Station& station, const MapInputs& inputs, const Prediction& prediction) {
    Site site{station, std::nullopt, station.location};
    const auto add_reading = [&](Quantity quantity, double observed) {
        site.readings[quantity] = {observed, prediction.at(quantity, site.location),
                                   inputs.settings.field(quantity).station_sigma};
    };
    if (station.pga_cm_s2) {
        add_reading(Quantity::pga, std::log10(*station.pga_cm_s2));
    }
    if (station.pgv_cm_s) {
        add_reading(Quantity::pgv, std::log10(*station.pgv_cm_s));
    }
    if (!site.readings.empty()) {
        add_reading(Quantity::intensity, intensity_of_station(site, prediction.at(Quantity::intensity, site.location),
                                                              inputs.settings.max_peak_disagreement));
    }
    if (const auto found = inputs.excluded_stations.find(station.code); found != inputs.excluded_stations.end()) {
        reject_all(site, {"excluded", "excluded by an operator" + (found->second.empty() ? "" : ": " + found->second)});
    }
    return site;
}

Site site_of(const Report& report, const MapSettings& settings, const Prediction& prediction) {
    Site site{std::nullopt, report, report.location};
    site.readings[Quantity::intensity] = {
        report.intensity, prediction.at(Quantity::intensity, site.location),
        std::max(report.intensity_sigma.value_or(settings.report_sigma), settings.min_report_sigma)};
    return site;
}

}  // namespace

std::vector<Site> sites_of(const MapInputs& inputs, const Prediction& prediction) {
    std::vector<Site> sites;
    sites.reserve(inputs.observations.size());
    for (const auto& station : inputs.observations.stations) {
        sites.push_back(site_of(station, inputs, prediction));
    }
    for (const auto& report : inputs.observations.reports) {
        sites.push_back(site_of(report, inputs.settings, prediction));
    }
    const double limit_km = inputs.settings.max_observation_distance_km;
    for (auto& site : sites) {
        site.distances = prediction.source().distances_to(site.location);
        if (site.distances.epicentral_km > limit_km) {
            reject_all(site, {"too_far", fmt::format("{:.0f} km from the epicentre, past the limit of {} km; check its "
                                                     "coordinates",
                                                     site.distances.epicentral_km, limit_km)});
        }
    }
    return sites;
}

}  // namespace vshake
