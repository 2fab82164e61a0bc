#include "core/formats/stationlist_json.hpp"

#include "core/base/input_error.hpp"
#include "core/base/json.hpp"
#include "core/base/text.hpp"
#include "core/domain/station_values.hpp"
#include "core/formats/channels.hpp"
#include "core/formats/entry_limit.hpp"
#include "core/formats/geojson_features.hpp"
#include "core/formats/json_fields.hpp"
#include "core/formats/station_list.hpp"
#include "core/formats/values.hpp"

namespace vshake {
namespace {

bool is_stationlist_feature(const Json& feature) {
    const Json& properties = member_of(feature, "properties");
    return properties.contains("network") && (properties.contains("channels") || properties.contains("intensity_flag"));
}

std::string code_of_feature(const Json& feature) {
    const Json& properties = member_of(feature, "properties");
    const auto id = text_of(feature, "id");
    const auto network = text_of(properties, "network");
    const auto code = station_code_of(network, id.empty() ? text_of(properties, "code") : id);
    // The format needs a network, so this stands in for none.
    return network == "unknown" && !code.empty() ? std::string(trimmed(code.substr(network.size() + 1))) : code;
}

Station station_of_feature(const Json& feature) {
    JsonFields properties(member_of(feature, "properties"), "properties");
    Station station;
    station.code = code_of_feature(feature);
    station.name = label_of(properties.spelling("name"));
    const auto source = label_of(properties.spelling("source"));
    station.source = source.empty() ? "ShakeMap JSON" : source;
    station.location = point_of(feature);
    // In a finished map's list, vs30 is sampled from ShakeMap's grid, not measured.
    if (const auto vs30 = parse_number(properties.spelling("vs30"));
        vs30 > 0.0 && vs30 <= max_vs30_m_s && properties.find("predictions") == nullptr) {
        station.vs30_m_s = vs30;
    }
    for (const auto& entry : properties.list("channels")) {
        Channel channel{label_of(text_of(entry, "name")), parse_orientation(text_of(entry, "orientation")), {}};
        JsonFields fields(entry, "channels");
        for (const auto& value : fields.list("amplitudes")) {
            add_amplitude(channel, amplitude_from(text_of(value, "name"), text_of(value, "value"),
                                                  text_of(value, "units"), text_of(value, "flag")));
        }
        add_channel(station, std::move(channel));
    }
    return station;
}

Report report_of_feature(const Json& feature) {
    const Json& properties = member_of(feature, "properties");
    const auto name = text_of(properties, "name");
    return report_from(
        {name.empty() ? text_of(feature, "id") : name, text_of(properties, "intensity"),
         text_of(properties, "intensity_stddev"), text_of(properties, "nresp"), text_of(properties, "intensity_flag")},
        point_of(feature));
}

}  // namespace

bool is_stationlist_json(const Document& document) {
    return has_feature(document, is_stationlist_feature);
}

Inputs read_stationlist_json(const Document& document) {
    Inputs inputs;
    StationList stations(inputs);
    std::size_t position = 0;
    const auto features = features_of(document);
    require_entry_count(features.size());
    for (const Json* feature : features) {
        ++position;
        try {
            if (is_macroseismic_network(text_of(member_of(*feature, "properties"), "network"))) {
                inputs.observations.reports.push_back(report_of_feature(*feature));
            } else {
                stations.add(station_of_feature(*feature));
            }
        } catch (const InputError& error) {
            inputs.refused.push_back({position, shortened(code_of_feature(*feature)), error.field(), error.cause()});
        }
    }
    stations.finish();
    return inputs;
}

}  // namespace vshake
