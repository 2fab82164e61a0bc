#include "grid/products/stations_geojson.hpp"

#include "core/json.hpp"
#include "core/models/constantin_2021.hpp"
#include "grid/products/geojson.hpp"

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
    if (reading.leave_one_out) {
        properties[prefix + "outlier_score"] = rounded(reading.leave_one_out->score(), 2);
    }
    properties[prefix + "used"] = !reading.rejection;
    if (reading.rejection) {
        properties[prefix + "reason_code"] = reading.rejection->code;
        properties[prefix + "reason"] = reading.rejection->reason;
    }
}

Json properties_of(const Site& site) {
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
    if (const auto found = site.readings.find(Quantity::intensity); site.station && found != site.readings.end()) {
        properties["outside_conversion_range"] = !constantin_2021::is_in_fitted_range(found->second.observed);
    }
    return properties;
}

}  // namespace

std::string make_stations_geojson(const MapFit& fit, const MapLabel& label) {
    Json features = Json::array();
    for (const auto& site : fit.sites) {
        features.push_back(
            geojson_feature("Point", Json::array({site.location.lon, site.location.lat}), properties_of(site)));
    }
    return geojson_collection(std::move(features), label);
}

}  // namespace vshake
