#include "grid/map_inputs.hpp"

#include "core/formats/event_json.hpp"
#include "core/formats/observations_json.hpp"
#include "core/json.hpp"

namespace vshake {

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
    json["status"] = name_of(inputs.status);
    return json;
}

MapInputs map_inputs_from_json(const Json& json) {
    MapInputs inputs{event_from_json(json.at("event")), observations_from_json(json.at("observations"))};
    assign(parameters_of(inputs.settings), json.at("settings"));
    json.at("excluded_stations").get_to(inputs.excluded_stations);
    inputs.status = parse_map_status(json.at("status").get<std::string>());
    return inputs;
}

}  // namespace vshake
