#include "grid/mapping/map_inputs.hpp"

#include "core/base/json.hpp"
#include "core/formats/event_json.hpp"
#include "core/formats/observations_json.hpp"
#include "core/records/network_magnitude.hpp"

namespace vshake {

void supply_missing_magnitude(MapInputs& inputs) {
    if (inputs.event.magnitude) {
        return;
    }
    auto stations = inputs.observations.stations;
    std::erase_if(stations, [&](const Station& station) { return inputs.excluded_stations.contains(station.code); });
    inputs.event = with_local_magnitude(inputs.event, stations).value_or(inputs.event);
}

Json to_json(const MapSettings& settings) {
    MapSettings copy = settings;
    return to_json(parameters_of(copy));
}

Json to_json(const MapInputs& inputs) {
    Json json;
    json["event"] = to_json(inputs.event);
    json["observations"] = to_json(inputs.observations);
    json["settings"] = to_json(inputs.settings);
    json["excluded_stations"] = inputs.excluded_stations;
    if (!inputs.forced_stations.empty()) {
        json["forced_stations"] = inputs.forced_stations;
    }
    if (!inputs.checks.empty()) {
        json["checks"] = to_json(inputs.checks);
    }
    json["status"] = name_of(inputs.status);
    json["site_raster_fingerprint"] = inputs.settings.site.fingerprint;
    return json;
}

MapInputs map_inputs_from_json(const Json& json) {
    MapInputs inputs{event_from_json(json.at("event")), observations_from_json(json.at("observations"))};
    assign(parameters_of(inputs.settings), json.at("settings"));
    json.at("excluded_stations").get_to(inputs.excluded_stations);
    inputs.forced_stations = json.value("forced_stations", std::set<std::string>());
    inputs.checks = checks_from_json(json.value("checks", Json()));
    inputs.status = parse_map_status(json.at("status").get<std::string>());
    inputs.settings.site.fingerprint = json.value("site_raster_fingerprint", "");
    return inputs;
}

}  // namespace vshake
