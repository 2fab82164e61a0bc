#include "grid/products/stations_geojson.hpp"

#include "core/base/json.hpp"
#include "grid/mapping/map_warnings.hpp"
#include "grid/products/common/geojson.hpp"

namespace vshake {
namespace {

/// Intensity has the plain keys ("used"); a peak has its name in front ("pga_used").
void add_reading(Json& properties, Quantity quantity, const Reading& reading) {
    const bool is_peak = quantity != Quantity::intensity;
    const std::string prefix = is_peak ? std::string(info_of(quantity).name) + '_' : "";
    const std::string value_name(info_of(quantity).value_name);
    const auto shown = [&](double value, int digits) {
        return is_peak ? rounded_to_digits(std::pow(10.0, value), digits) : rounded(value, 3);
    };
    properties[value_name] = shown(reading.observed, 7);
    properties["predicted_" + value_name] = shown(reading.predicted, 4);
    properties[prefix + (is_peak ? "residual_log10" : "residual")] = rounded(reading.residual(), 3);
    if (reading.site_term != 0) {
        properties[prefix + (is_peak ? "site_term_log10" : "site_term")] = rounded(reading.site_term, 3);
    }
    if (reading.leave_one_out) {
        properties[prefix + "outlier_score"] = rounded(reading.leave_one_out->score(), 2);
    }
    properties[prefix + "used"] = !reading.rejection;
    if (reading.rejection) {
        properties[prefix + "reason_code"] = reading.rejection->code;
        properties[prefix + "reason"] = reading.rejection->reason;
    }
}

/// What the station gives besides the peaks.
void add_other_values(Json& properties, const Station& station) {
    if (!station.source.empty()) {
        properties["source"] = station.source;
    }
    for (const auto quantity : spectral_quantities) {
        if (const auto& value = station.motion[quantity]) {
            properties[std::string(info_of(quantity).value_name)] = rounded_to_digits(*value, 7);
        }
    }
    for (const auto& [key, value] : {std::pair{"vs30_m_s", station.vs30_m_s},
                                     {"d5_75_s", station.d5_75_s},
                                     {"d5_95_s", station.d5_95_s},
                                     {"j_s", station.j_s}}) {
        if (value) {
            properties[key] = rounded_to_digits(*value, 7);
        }
    }
}

void add_weighting(Json& properties, const Site& site) {
    properties["intensity_sigma"] = rounded(site.readings.at(Quantity::intensity).sigma, 3);
    if (site.report->responses) {
        properties["responses"] = *site.report->responses;
    }
    if (site.pool) {
        properties["pool"] = site.pool->number;
        properties["pool_size"] = site.pool->size;
    }
}

Json properties_of(const MapFit& fit, const Site& site) {
    Json properties;
    properties["type"] = site.station ? "station" : "report";
    properties[site.station ? "station" : "place"] = site.label();
    properties["name"] = site.station && !site.station->name.empty() ? site.station->name : site.label();
    properties["epicentral_km"] = rounded(site.distances.epicentral_km, 1);
    properties["hypocentral_km"] = rounded(site.distances.hypocentral_km, 1);
    properties["used"] = site.is_used();
    for (const auto& [quantity, reading] : site.readings) {
        add_reading(properties, quantity, reading);
    }
    if (site.rejection) {
        properties["reason_code"] = site.rejection->code;
        properties["reason"] = site.rejection->reason;
    }
    if (!site.station) {
        add_weighting(properties, site);
        return properties;
    }
    if (site.station->peak_state != PeakState::complete) {
        properties["peak_state"] = name_of(site.station->peak_state);
    }
    if (site.is_forced) {
        properties["forced"] = true;
    }
    add_other_values(properties, *site.station);
    if (site.readings.contains(Quantity::intensity)) {
        properties["outside_conversion_range"] = is_converted_outside_range(fit, site);
    }
    return properties;
}

}  // namespace

std::string make_stations_geojson(const MapFit& fit, const MapLabel& label) {
    const auto feature_at = [&](std::size_t i) {
        const Site& site = fit.sites[i];
        return geojson_feature("Point", Json::array({site.location.lon, site.location.lat}), properties_of(fit, site));
    };
    return geojson_collection(fit.sites.size(), feature_at, label);
}

}  // namespace vshake
