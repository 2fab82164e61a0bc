#include "core/formats/rrsm_json.hpp"

#include <fmt/core.h>

#include "core/base/input_error.hpp"
#include "core/base/json.hpp"
#include "core/base/text.hpp"
#include "core/formats/channels.hpp"
#include "core/formats/entry_limit.hpp"
#include "core/formats/geojson_features.hpp"
#include "core/formats/json_fields.hpp"
#include "core/formats/origins.hpp"
#include "core/formats/station_list.hpp"
#include "core/formats/values.hpp"

namespace vshake {
namespace {

OriginText origin_of_entry(const Json& entry) {
    OriginText origin;
    origin.id = text_of(entry, "event-id");
    origin.time = text_of(entry, "event-time");
    origin.lon = text_of(entry, "event-longitude");
    origin.lat = text_of(entry, "event-latitude");
    origin.depth = text_of(entry, "event-depth");
    origin.magnitude = text_of(entry, "event-magnitude");
    origin.magnitude_type = text_of(entry, "magnitude-type");
    origin.agency = text_of(entry, "event-location-reference");
    return origin;
}

Station station_of_entry(const Json& entry) {
    JsonFields fields(entry);
    Station station;
    station.code = station_code_of(fields.spelling("network-code"), fields.text("station-code"));
    station.source = "RRSM";
    station.location = {fields.number("station-longitude"), fields.number("station-latitude")};
    const auto location_code = fields.spelling("location-code");
    for (const auto& sensor : fields.list("sensor-channels")) {
        Channel channel;
        channel.name = label_of(
            fmt::format("{}.{}", location_code.empty() ? "--" : location_code, text_of(sensor, "channel-code")));
        if (const auto dip = parse_number(text_of(sensor, "sensor-dip")); dip == 90.0 || dip == -90.0) {
            channel.orientation = Orientation::vertical;
        }
        // The file states no units. Only these give its PGV over PGA the periods of real ground motion.
        channel.amplitudes = {amplitude_from("pga", text_of(sensor, "pga-value"), "cm/s2", ""),
                              amplitude_from("pgv", text_of(sensor, "pgv-value"), "cm/s", "")};
        add_channel(station, std::move(channel));
    }
    return station;
}

}  // namespace

bool is_rrsm_json(const Document& document) {
    const Json* json = document.json();
    return json != nullptr && json->is_array() && !json->empty() && json->front().contains("sensor-channels");
}

Inputs read_rrsm_json(const Document& document) {
    require_entry_count(document.json()->size());
    const auto origin = origin_of_entry(document.json()->front());
    Inputs inputs = read_origin_of_stations({{1, origin, ""}});
    StationList stations(inputs);
    std::size_t position = 0;
    for (const auto& entry : *document.json()) {
        ++position;
        if (const auto id = text_of(entry, "event-id"); !id.empty() && id != origin.id) {
            throw InputError("event-id", fmt::format("is both {} and {}; ask the service for one event at a time",
                                                     in_quotes(origin.id), in_quotes(id)));
        }
        try {
            stations.add(station_of_entry(entry));
        } catch (const InputError& error) {
            inputs.refused.push_back(
                {position, shortened(text_of(entry, "station-code")), error.field(), error.cause()});
        }
    }
    stations.finish();
    return inputs;
}

}  // namespace vshake
