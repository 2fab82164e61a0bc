#include "grid/products/stations_geojson.hpp"

#include "core/base/json.hpp"
#include "grid/mapping/map_warnings.hpp"
#include "grid/products/common/point_features.hpp"

namespace vshake {
namespace {

/// Intensity has the plain keys ("reason"); a peak has its name in front ("pga_reason").
void add_reading(PropertyWriter& properties, Quantity quantity, const Reading& reading) {
    const bool is_peak = quantity != Quantity::intensity;
    const std::string prefix = is_peak ? std::string(info_of(quantity).name) + '_' : "";
    const std::string value_name(info_of(quantity).value_name);
    const auto shown = [&](double value, int digits) {
        return is_peak ? rounded_to_digits(std::pow(10.0, value), digits) : rounded(value, 3);
    };
    properties.add(value_name, shown(reading.observed, 7));
    properties.add("predicted_" + value_name, shown(reading.predicted, 4));
    properties.add(prefix + (is_peak ? "residual_log10" : "residual"), rounded(reading.residual(), 3));
    if (reading.site_term != 0) {
        properties.add(prefix + (is_peak ? "site_term_log10" : "site_term"), rounded(reading.site_term, 3));
    }
    if (reading.leave_one_out) {
        properties.add(prefix + "outlier_score", rounded(reading.leave_one_out->score(), 2));
    }
    if (!reading.rejection && reading.weight < 1) {
        properties.add(prefix + "weight", rounded(reading.weight, 3));
    }
    if (is_peak) {
        properties.add(prefix + "used", !reading.rejection);
    }
    if (reading.rejection) {
        properties.add(prefix + "reason_code", reading.rejection->code);
        properties.add(prefix + "reason", reading.rejection->reason);
    }
}

/// What the station gives besides the peaks.
void add_other_values(PropertyWriter& properties, const Station& station) {
    if (!station.source.empty()) {
        properties.add("source", station.source);
    }
    for (const auto quantity : spectral_quantities) {
        if (const auto& value = station.motion[quantity]) {
            properties.add(info_of(quantity).value_name, rounded_to_digits(*value, 7));
        }
    }
    for (const auto& [key, value] : {std::pair{"vs30_m_s", station.vs30_m_s},
                                     {"d5_75_s", station.d5_75_s},
                                     {"d5_95_s", station.d5_95_s},
                                     {"j_s", station.j_s}}) {
        if (value) {
            properties.add(key, rounded_to_digits(*value, 7));
        }
    }
}

void add_weighting(PropertyWriter& properties, const Site& site) {
    properties.add("intensity_sigma", rounded(site.readings.at(Quantity::intensity).sigma, 3));
    if (site.report->responses) {
        properties.add("responses", *site.report->responses);
    }
    if (site.finding) {
        properties.add("finding", name_of(*site.finding));
    }
    if (site.pool) {
        properties.add("pool", site.pool->number);
        properties.add("pool_size", site.pool->size);
    }
}

void add_site(PropertyWriter& properties, const MapFit& fit, const Site& site) {
    properties.add("type", site.station ? "station" : "report");
    properties.add(site.station ? "station" : "place", site.label());
    properties.add("name", site.station && !site.station->name.empty() ? site.station->name : site.label());
    properties.add("epicentral_km", rounded(site.distances.epicentral_km, 1));
    properties.add("hypocentral_km", rounded(site.distances.hypocentral_km, 1));
    properties.add("used", site.is_used());
    for (const auto& [quantity, reading] : site.readings) {
        add_reading(properties, quantity, reading);
    }
    if (site.rejection && !site.readings.contains(Quantity::intensity)) {
        properties.add("reason_code", site.rejection->code);
        properties.add("reason", site.rejection->reason);
    }
    if (!site.station) {
        add_weighting(properties, site);
        return;
    }
    if (site.station->peak_state != PeakState::complete) {
        properties.add("peak_state", name_of(site.station->peak_state));
    }
    if (site.is_forced) {
        properties.add("forced", true);
    }
    add_other_values(properties, *site.station);
    if (site.readings.contains(Quantity::intensity)) {
        properties.add("outside_conversion_range", is_converted_outside_range(fit, site));
    }
}

}  // namespace

std::string make_stations_geojson(const MapFit& fit, const MapLabel& label) {
    const auto describe = [&](std::size_t i, PropertyWriter& properties) {
        add_site(properties, fit, fit.sites[i]);
        return fit.sites[i].location;
    };
    return geojson_points(fit.sites.size(), describe, label);
}

}  // namespace vshake
