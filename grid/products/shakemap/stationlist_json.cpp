// Values, predictions and verdicts come from the published stations.geojson, and channels from the inputs.

#include "grid/products/shakemap/stationlist_json.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <numbers>

#include "core/base/json.hpp"
#include "core/domain/station_merge.hpp"
#include "grid/mapping/source_weighing.hpp"
#include "grid/prediction/prediction.hpp"
#include "grid/products/common/geojson.hpp"
#include "grid/products/common/geojson_lines.hpp"
#include "grid/products/shakemap/conventions.hpp"

namespace vshake {
namespace {

/// ShakeMap's word for a missing value.
constexpr const char* missing = "null";

struct Peak {
    std::string name;
    std::string key;  // in stations.geojson
    Quantity quantity;
};

const std::array<Peak, 2>& peaks() {
    static const std::array<Peak, 2> table{{{"pga", "pga_cm_s2", Quantity::pga}, {"pgv", "pgv_cm_s", Quantity::pgv}}};
    return table;
}

std::optional<double> number_in(const Json& object, const std::string& key) {
    const auto found = object.find(key);
    return found != object.end() && found->is_number() ? std::optional(found->get<double>()) : std::nullopt;
}

template <typename T>
Json or_missing(const std::optional<T>& value) {
    return value ? Json(*value) : Json(missing);
}

/// A conversion from weak or very strong motion runs off the scale, and consumers expect a value on it.
double on_the_scale(double intensity) {
    return std::clamp(intensity, 1.0, info_of(Quantity::intensity).max);
}

std::string_view units_of(std::string_view name) {
    return name == "pgv" ? "cm/s" : "%g";
}

Json in_shakemap_units(std::string_view name, std::optional<double> value) {
    const double factor = name == "pgv" ? 1 : shakemap::percent_g_per_cm_s2;
    return value ? Json(rounded_to_digits(*value * factor, 6)) : Json(missing);
}

/// Turns "psa03_cm_s2" into "sa(0.3)". Gives "" for an amplitude whose quantity or unit was not understood.
std::string shakemap_name_of(const std::string& name) {
    const auto unit = name.find("_cm_s");
    std::string stem = unit == std::string::npos ? "" : name.substr(0, unit);
    if (!stem.starts_with("psa")) {
        return stem;
    }
    return stem.size() == 5 ? fmt::format("sa({}.{})", stem[3], stem[4]) : stem.substr(1);
}

/// `prefix` is empty for the site's intensity, or such as "pga_".
std::string verdict_on(const Json& site, const std::string& prefix) {
    if (site.value(prefix + "used", site.value("used", false))) {
        return "0";
    }
    const std::string code = site.value(prefix + "reason_code", site.value("reason_code", ""));
    if (code == "lower_bound") {
        return "IncompleteRecord";
    }
    return code == "excluded" ? "ManuallyFlagged" : code == "fault" || code == "no_value" ? "Glitch" : "Outlier";
}

/// A station that came as bare values gets the channel name that ShakeMap reads as horizontal.
std::vector<Channel> channels_or_values(const Station& station) {
    if (!station.channels.empty()) {
        return station.channels;
    }
    Channel channel{"DERIVED", Orientation::horizontal};
    for (const auto quantity : motion_quantities) {
        if (const auto& value = station.motion[quantity]) {
            channel.amplitudes.push_back({std::string(info_of(quantity).value_name), value, station.fault});
        }
    }
    return {channel};
}

Json channels_json(const Station& station, const Json& site) {
    Json channels = Json::array();
    for (const auto& channel : channels_or_values(station)) {
        Json amplitudes = Json::array();
        for (const auto& amplitude : channel.amplitudes) {
            const std::string name = shakemap_name_of(amplitude.name);
            if (name.empty()) {
                continue;
            }
            // Spectra have no verdict of their own, so they follow the station's.
            const std::string flag = !amplitude.flag.empty()                       ? "Glitch"
                                     : channel.orientation == Orientation::unknown ? "UnknownOrientation"
                                     : name.starts_with("sa")                      ? verdict_on(site, "")
                                                                                   : verdict_on(site, name + '_');
            amplitudes.push_back({{"name", name},
                                  {"value", in_shakemap_units(name, amplitude.value)},
                                  {"units", units_of(name)},
                                  {"flag", flag},
                                  {"ln_sigma", 0}});
        }
        channels.push_back({{"name", channel.name}, {"amplitudes", std::move(amplitudes)}});
    }
    return channels;
}

/// `fit` is that quantity's part of info.json. Nothing is predicted for rock or soil as such.
Json prediction_json(const std::string& name, const Json& value, std::string_view units, const Json& fit) {
    const bool is_peak = name != "mmi";
    const std::string prefix = is_peak ? "ln_" : "";
    const auto scaled = [&](const char* key) { return fit.at(key).get<double>() * (is_peak ? std::numbers::ln10 : 1); };
    return {{"name", name},
            {"value", value},
            {"value_rock", missing},
            {"value_soil", missing},
            {"units", units},
            {prefix + "tau", rounded(scaled("tau"), 4)},
            {prefix + "phi", rounded(scaled("phi"), 4)},
            {prefix + "sigma", rounded(std::hypot(scaled("tau"), scaled("phi")), 4)},
            {prefix + "sigma_rock", missing},
            {prefix + "sigma_soil", missing},
            {prefix + "bias", rounded(scaled("event_term"), 4)},
            {prefix + "bias_sigma", rounded(scaled("event_term_sigma"), 4)}};
}

Json predictions_json(const Json& site, const Json& fits) {
    Json predictions = Json::array();
    for (const auto& peak : peaks()) {
        if (const auto value = number_in(site, "predicted_" + peak.key)) {
            predictions.push_back(prediction_json(peak.name, in_shakemap_units(peak.name, value), units_of(peak.name),
                                                  fits.at(peak.name)));
        }
    }
    if (const auto value = number_in(site, "predicted_intensity")) {
        predictions.push_back(prediction_json("mmi", on_the_scale(*value), "intensity", fits.at("intensity")));
    }
    return predictions;
}

/// The keys that stations and reports share. Those that only one has start as missing.
Json common_properties(const Json& site, const SourceDistances& distances, const Json& fits) {
    const auto intensity = site.value("used", false) ? number_in(site, "intensity") : std::nullopt;
    return {{"code", ""},
            {"name", site.value("name", "")},
            {"network", ""},
            {"source", ""},
            {"refid", missing},
            {"location", ""},
            {"instrumentType", "UNK"},
            {"commType", "UNK"},
            {"elev", missing},
            {"vs30", missing},
            {"station_type", site.at("type") == "station" ? "seismic" : "macroseismic"},
            {"intensity", intensity ? Json(rounded(on_the_scale(*intensity), 1)) : Json(missing)},
            {"intensity_stddev", missing},
            {"intensity_flag", verdict_on(site, "")},
            {"nresp", missing},
            {"pga", missing},
            {"pgv", missing},
            {"distance", rounded(distances.rupture_km, 3)},
            {"distance_stddev", 0},
            {"distances",
             {{"repi", rounded(distances.epicentral_km, 3)},
              {"rhypo", rounded(distances.hypocentral_km, 3)},
              {"rjb", rounded(distances.joyner_boore_km, 3)},
              {"rrup", rounded(distances.rupture_km, 3)},
              {"rjb_var", 0},
              {"rrup_var", 0}}},
            {"channels", Json::array()},
            {"predictions", predictions_json(site, fits)}};
}

void describe_station(Json& properties, const Json& site, const Station& station, const Prediction& prediction) {
    const double sigma = rounded(prediction.station_sigma(Quantity::intensity, station.location), 3);
    const auto dot = station.code.find('.');
    properties["code"] = station.code.substr(dot + 1);
    properties["network"] = dot == std::string::npos ? "unknown" : station.code.substr(0, dot);
    properties["source"] = station.source;
    properties["vs30"] = or_missing(station.vs30_m_s);
    properties["channels"] = channels_json(station, site);
    if (properties["intensity"].is_number()) {
        properties["intensity_stddev"] = sigma;
    }
    properties["mmi_from_pgm"] = Json::array();
    for (const auto& peak : peaks()) {
        if (const auto value = number_in(site, peak.key)) {
            const std::string flag = verdict_on(site, peak.name + '_');
            properties[peak.name] = in_shakemap_units(peak.name, flag == "0" ? value : std::nullopt);
            properties["mmi_from_pgm"].push_back(
                {{"name", peak.name},
                 {"value", rounded(on_the_scale(prediction.intensity_from(peak.quantity, std::log10(*value))), 2)},
                 {"sigma", sigma},
                 {"flag", flag}});
        }
    }
}

void describe_report(Json& properties, const Json& site, int number) {
    properties["code"] = fmt::format("OBS_{}", number);
    properties["network"] = "INTENSITY";
    properties["instrumentType"] = "OBSERVED";
    properties["intensity_stddev"] = site.value("intensity_sigma", Json(missing));
    properties["nresp"] = site.value("responses", Json(missing));
    properties["pgm_from_mmi"] = Json::array();  // a report shapes the intensity map alone
}

}  // namespace

std::string make_stationlist_json(const PublishedMap& map) {
    const Event& event = map.label().event;
    const MapInputs inputs = map.inputs();
    const Prediction prediction(event, inputs.settings, weigh_source(inputs).source);
    using NamedPlace = std::tuple<std::string, double, double>;
    std::map<NamedPlace, Station> stations;
    for (const auto& station : merge_sources(inputs.observations.stations)) {
        stations.emplace(NamedPlace(station.code, station.location.lon, station.location.lat), station);
    }

    FeatureCollectionWriter writer(Json{{"eventid", event.id}, {"vshake", to_json(map.label())}});
    int report_count = 0;
    for_each_feature(map.read("stations.geojson"), [&](Json& feature) {
        const Json& site = feature.at("properties");
        const Json& position = feature.at("geometry").at("coordinates");
        const Location location{position[0].get<double>(), position[1].get<double>()};
        Json properties = common_properties(site, prediction.source().distances_to(location), map.info().at("fit"));
        if (site.at("type") == "station") {
            const Station& station = stations.at({site.value("station", ""), location.lon, location.lat});
            describe_station(properties, site, station, prediction);
        } else {
            describe_report(properties, site, ++report_count);
        }
        feature["id"] = properties["network"].get<std::string>() + '.' + properties["code"].get<std::string>();
        feature["properties"] = std::move(properties);
        writer.add(feature);
    });
    return writer.finish();
}

}  // namespace vshake
