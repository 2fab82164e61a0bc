#include "core/formats/observations_json.hpp"

#include "core/formats/observation_row.hpp"
#include "core/input_error.hpp"
#include "core/json.hpp"
#include "core/text.hpp"

namespace vshake {
namespace {

void read_entry(RowReader& reader, std::size_t position, const Json& entry) {
    ObservationRow row;
    try {
        if (!entry.is_object()) {
            throw InputError("entry", "must be an object, in { }");
        }
        for (const auto& item : entry.items()) {
            const auto heading = parse_heading(item.key());
            if (heading && !item.value().is_null()) {
                const auto text = item.value().is_string() ? item.value().get<std::string>() : to_text(item.value());
                row[heading->column] = {std::string(trimmed(text)), heading->to_standard_unit};
            }
        }
    } catch (const InputError& error) {
        reader.refuse(position, row, error.field(), error.cause());
        return;
    }
    reader.read(position, row);
}

void read_list(RowReader& reader, const std::string& name, const Json& list) {
    if (!list.is_array() && !list.is_null()) {
        throw InputError(name, "must be a list, in [ ]");
    }
    std::size_t position = 0;
    for (const auto& entry : list) {
        read_entry(reader, ++position, entry);
    }
}

bool has_lists(const Json& json) {
    return json.contains("stations") || json.contains("reports");
}

Inputs read_entries(const Json& json) {
    RowReader reader;
    if (json.is_array()) {
        read_list(reader, "JSON", json);
    } else if (has_lists(json)) {
        for (const char* name : {"stations", "reports"}) {
            if (json.contains(name)) {
                read_list(reader, name, json[name]);
            }
        }
    } else {
        read_entry(reader, 1, json);
    }
    return reader.finish();
}

template <typename Value>
void set_if_present(Json& json, const char* key, const std::optional<Value>& value) {
    if (value) {
        json[key] = *value;
    }
}

}  // namespace

bool is_observations_json(const Document& document) {
    const Json* json = document.json();
    return json != nullptr &&
           (json->is_array() || has_lists(*json) || json->contains("station") || json->contains("intensity"));
}

Inputs read_observations_json(const Document& document) {
    return read_entries(*document.json());
}

Json to_json(const Station& station) {
    Json json;
    json["station"] = station.code;
    if (!station.name.empty()) {
        json["name"] = station.name;
    }
    if (!station.source.empty()) {
        json["source"] = station.source;
    }
    json["lon"] = station.location.lon;
    json["lat"] = station.location.lat;
    set_if_present(json, "pga_cm_s2", station.pga_cm_s2);
    set_if_present(json, "pgv_cm_s", station.pgv_cm_s);
    if (station.time) {
        json["time"] = format_time(*station.time);
    }
    return json;
}

Json to_json(const Report& report) {
    Json json;
    json["place"] = report.place;
    json["lon"] = report.location.lon;
    json["lat"] = report.location.lat;
    json["intensity"] = report.intensity;
    set_if_present(json, "intensity_sigma", report.intensity_sigma);
    return json;
}

Json to_json(const Observations& observations) {
    Json json{{"stations", Json::array()}, {"reports", Json::array()}};
    for (const auto& station : observations.stations) {
        json["stations"].push_back(to_json(station));
    }
    for (const auto& report : observations.reports) {
        json["reports"].push_back(to_json(report));
    }
    return json;
}

Observations observations_from_json(const Json& json) {
    Inputs inputs = read_entries(json);
    if (!inputs.refused.empty()) {
        throw InputError("observations", describe(inputs.refused.front()));
    }
    return std::move(inputs.observations);
}

}  // namespace vshake
