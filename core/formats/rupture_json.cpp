#include "core/formats/rupture_json.hpp"

#include <algorithm>

#include "core/base/input_error.hpp"
#include "core/base/json.hpp"
#include "core/formats/geojson_features.hpp"
#include "core/formats/rupture_ring.hpp"

namespace vshake {
namespace {

bool is_rupture_feature(const Json& feature) {
    if (is_felt_cell(feature)) {
        return false;
    }
    const auto type = text_of(member_of(feature, "geometry"), "type");
    return type == "MultiPolygon" || type == "Polygon" || member_of(feature, "properties").contains("rupture type");
}

const Json& require_list(const Json& json) {
    if (!json.is_array()) {
        throw InputError("coordinates", "of a rupture must be rings of [lon, lat, depth_km]");
    }
    return json;
}

void add_rings(const Json& polygon, std::vector<std::vector<DeepPoint>>& rings) {
    for (const auto& vertices : require_list(polygon)) {
        auto& ring = rings.emplace_back();
        for (const auto& vertex : require_list(vertices)) {
            if (require_list(vertex).size() != 3 ||
                !std::all_of(vertex.begin(), vertex.end(), [](const Json& value) { return value.is_number(); })) {
                throw InputError("coordinates",
                                 "hold a vertex that is not [lon, lat, depth_km]. Polygons are read as "
                                 "ruptures; observations must be Points");
            }
            ring.push_back({{vertex[0].get<double>(), vertex[1].get<double>()}, vertex[2].get<double>()});
        }
    }
}

}  // namespace

bool is_rupture_json(const Document& document) {
    const auto features = features_of(document);
    if (features.size() == 1 && member_of(*features.front(), "properties").empty()) {
        return member_of(*document.json(), "metadata").contains("reference") || is_rupture_feature(*features.front());
    }
    return !features.empty() && std::ranges::all_of(features, [](const Json* one) { return is_rupture_feature(*one); });
}

Inputs read_rupture_json(const Document& document) {
    std::vector<std::vector<DeepPoint>> rings;
    for (const Json* feature : features_of(document)) {
        const Json& geometry = member_of(*feature, "geometry");
        const Json& coordinates = member_of(geometry, "coordinates");
        if (const auto type = text_of(geometry, "type"); type == "Polygon") {
            add_rings(coordinates, rings);
        } else if (type == "MultiPolygon") {
            for (const auto& polygon : require_list(coordinates)) {
                add_rings(polygon, rings);
            }
        } else if (type != "Point") {
            throw InputError("geometry", "of a rupture must be a MultiPolygon, a Polygon or a Point");
        }
    }
    Inputs inputs;
    if (rings.empty()) {
        inputs.warnings.emplace_back("gives a point source, and so no rupture");
    } else {
        const auto reference = text_of(member_of(*document.json(), "metadata"), "reference");
        inputs.rupture = rupture_from_rings(rings, reference, inputs.warnings);
    }
    return inputs;
}

}  // namespace vshake
