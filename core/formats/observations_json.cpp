#include "core/formats/observations_json.hpp"

#include "core/base/input_error.hpp"
#include "core/base/json.hpp"
#include "core/base/text.hpp"
#include "core/domain/station_values.hpp"
#include "core/formats/channels.hpp"
#include "core/formats/entry_limit.hpp"
#include "core/formats/json_fields.hpp"
#include "core/formats/observation_row.hpp"

namespace vshake {
namespace {

std::vector<Channel> channels_from_json(JsonFields& station) {
    std::vector<Channel> channels;
    for (const auto& entry : station.list("channels")) {
        JsonFields fields(entry, "channels");
        auto& channel = channels.emplace_back();
        channel.name = fields.text("name");
        channel.orientation = parse_orientation(fields.optional_text("orientation").value_or(""));
        for (const auto& value : fields.list("amplitudes")) {
            JsonFields amplitude(value, "channels.amplitudes");
            channel.amplitudes.push_back({amplitude.text("name"), amplitude.optional_number("value"),
                                          amplitude.optional_text("flag").value_or("")});
        }
    }
    return channels;
}

ObservationRow row_of_entry(const Json& entry) {
    std::vector<std::string> keys;
    std::vector<const Json*> values;
    for (const auto& item : entry.items()) {
        if (!item.value().is_null()) {
            keys.push_back(item.key());
            values.push_back(&item.value());
        }
    }
    const auto headings = parse_headings(keys);
    ObservationRow row;
    for (std::size_t i = 0; i < keys.size(); ++i) {
        if (const auto& heading = headings[i]) {
            row[heading->column] = {spelling_of(*values[i]), heading->to_standard_unit};
        }
    }
    return row;
}

void set_if_not_empty(Json& json, const char* key, const std::string& text) {
    if (!text.empty()) {
        json[key] = text;
    }
}

void read_list(RowReader& reader, const std::string& name, const Json& list) {
    if (!list.is_array() && !list.is_null()) {
        throw InputError(name, "must be a list, in [ ]");
    }
    require_entry_count(list.size());
    std::size_t position = 0;
    for (const auto& entry : list) {
        read_json_entry(reader, ++position, entry);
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
        read_json_entry(reader, 1, json);
    }
    return reader.finish();
}

template <typename Value>
void set_if_present(Json& json, std::string_view key, const std::optional<Value>& value) {
    if (value) {
        json[std::string(key)] = *value;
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

void read_json_entry(RowReader& reader, std::size_t position, const Json& entry, const ObservationRow& known) {
    ObservationRow row;
    try {
        JsonFields fields(entry, entry.is_object() ? "" : "entry");
        row[Column::station].text = fields.spelling("station");  // names the entry if its keys are refused
        row = row_of_entry(entry);
        for (const auto& [column, cell] : known) {
            if (column != Column::station || !row.contains(column)) {
                row[column] = cell;
            }
        }
        reader.read(position, row, channels_from_json(fields),
                    parse_peak_state(fields.optional_text("peak_state").value_or("complete")));
    } catch (const InputError& error) {
        reader.refuse(position, row, error.field(), error.cause());
    }
}

Json to_json(const Channel& channel) {
    constexpr std::array orientations{"horizontal", "vertical", "unknown"};
    Json json;
    json["name"] = channel.name;
    json["orientation"] = orientations.at(static_cast<std::size_t>(channel.orientation));
    json["amplitudes"] = Json::array();
    for (const auto& amplitude : channel.amplitudes) {
        Json entry;
        entry["name"] = amplitude.name;
        entry["value"] = or_null(amplitude.value);
        set_if_not_empty(entry, "flag", amplitude.flag);
        json["amplitudes"].push_back(std::move(entry));
    }
    return json;
}

Json to_json(const Station& station) {
    Json json;
    json["station"] = station.code;
    set_if_not_empty(json, "name", station.name);
    set_if_not_empty(json, "source", station.source);
    json["lon"] = station.location.lon;
    json["lat"] = station.location.lat;
    for (const auto& value : station_values) {
        set_if_present(json, value.name, value.in(station));
    }
    set_if_present(json, "vs30_m_s", station.vs30_m_s);
    if (station.time) {
        json["time"] = format_time(*station.time);
    }
    set_if_not_empty(json, "fault", station.fault);
    if (station.peak_state != PeakState::complete) {
        json["peak_state"] = name_of(station.peak_state);
    }
    for (const auto& channel : station.channels) {
        json["channels"].push_back(to_json(channel));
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
    set_if_present(json, "responses", report.responses);
    set_if_not_empty(json, "fault", report.fault);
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
