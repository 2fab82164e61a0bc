#include "core/formats/points_geojson.hpp"

#include <fmt/format.h>

#include "core/base/input_error.hpp"
#include "core/base/json.hpp"
#include "core/formats/entry_limit.hpp"
#include "core/formats/geojson_features.hpp"
#include "core/formats/observation_row.hpp"
#include "core/formats/observations_json.hpp"

namespace vshake {

bool is_points_geojson(const Document& document) {
    return is_geojson(document);
}

Inputs read_points_geojson(const Document& document) {
    RowReader reader;
    std::size_t position = 0;
    const auto features = features_of(document);
    require_entry_count(features.size());
    for (const Json* feature : features) {
        ++position;
        ObservationRow known;
        if (const auto id = text_of(*feature, "id"); !id.empty()) {
            known[Column::station].text = id;
        }
        // A map's stations.geojson. Its other reasons are the map's own verdicts, which the next map makes afresh.
        const Json& properties = member_of(*feature, "properties");
        if (text_of(properties, "reason_code") == "fault") {
            known[Column::fault].text = text_of(properties, "reason");
        }
        try {
            const Location at = is_felt_cell(*feature) ? centre_of_polygon(*feature) : point_of(*feature);
            known[Column::lon].text = fmt::to_string(at.lon);
            known[Column::lat].text = fmt::to_string(at.lat);
            read_json_entry(reader, position, properties, known);
        } catch (const InputError& error) {
            reader.refuse(position, known, error.field(), error.cause());
        }
    }
    return reader.finish();
}

}  // namespace vshake
