#include "core/formats/points_geojson.hpp"

#include "core/formats/geojson_features.hpp"
#include "core/formats/observation_row.hpp"
#include "core/formats/observations_json.hpp"
#include "core/input_error.hpp"
#include "core/json.hpp"

namespace vshake {

bool is_points_geojson(const Document& document) {
    return is_geojson(document);
}

Inputs read_points_geojson(const Document& document) {
    RowReader reader;
    std::size_t position = 0;
    for (const Json* feature : features_of(document)) {
        ++position;
        ObservationRow known;
        if (const auto id = text_of(*feature, "id"); !id.empty()) {
            known[Column::station].text = id;
        }
        try {
            point_of(*feature);
            known[Column::lon].text = coordinate_of(*feature, 0);
            known[Column::lat].text = coordinate_of(*feature, 1);
            read_json_entry(reader, position, member_of(*feature, "properties"), known);
        } catch (const InputError& error) {
            reader.refuse(position, known, error.field(), error.cause());
        }
    }
    return reader.finish();
}

}  // namespace vshake
