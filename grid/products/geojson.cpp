#include "grid/products/geojson.hpp"

#include "core/json.hpp"

namespace vshake {

Json coordinates_of(const Line& line) {
    Json coordinates = Json::array();
    for (const auto& location : line) {
        coordinates.push_back(Json::array({location.lon, location.lat}));
    }
    return coordinates;
}

Json geojson_feature(std::string_view geometry_type, Json coordinates, Json properties) {
    Json feature = Json::object();
    // Room for every member: a growing ordered object copies its values.
    feature.get_ref<Json::object_t&>().reserve(3);
    feature["type"] = "Feature";
    feature["properties"] = std::move(properties);
    feature["geometry"]["type"] = geometry_type;
    feature["geometry"]["coordinates"] = std::move(coordinates);
    return feature;
}

std::string geojson_collection(Json features, const MapLabel& label) {
    for (auto& feature : features) {
        feature["properties"]["event_kind"] = name_of(label.event.kind);
    }
    Json collection;
    collection["type"] = "FeatureCollection";
    collection["metadata"] = to_json(label);
    collection["features"] = std::move(features);
    return to_text(collection);
}

}  // namespace vshake
