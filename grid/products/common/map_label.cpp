#include "grid/products/common/map_label.hpp"

#include "core/base/json.hpp"
#include "core/formats/event_json.hpp"

namespace vshake {

Json to_json(const MapLabel& label) {
    Json json;
    json["event"] = to_json(label.event);
    json["kind"] = name_of(label.event.kind);
    json["status"] = name_of(label.status);
    json["version"] = label.version;
    json["created"] = format_time(label.created);
    json["warnings"] = to_json(label.warnings);
    json["software"] = {{"name", "vshake"}, {"version", label.software}};
    return json;
}

MapLabel map_label_from_json(const Json& json) {
    MapLabel label{event_from_json(json.at("event")), json.at("version").get<int>(),
                   parse_time("created", json.at("created").get<std::string>())};
    label.warnings = messages_from_json(json.at("warnings"));
    label.status = parse_map_status(json.at("status").get<std::string>());
    return label;
}

}  // namespace vshake
