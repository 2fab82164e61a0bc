#include "grid/products/common/geojson.hpp"

#include "core/base/json.hpp"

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

FeatureCollectionWriter::FeatureCollectionWriter(const Json& metadata)
    : text_(R"({"type":"FeatureCollection","metadata":)" + to_text(metadata) + R"(,"features":[)") {}

void FeatureCollectionWriter::add(const Json& feature) {
    text_.append(text_.back() == '[' ? "" : ",").append(to_text(feature));
}

std::string FeatureCollectionWriter::finish() {
    text_ += "]}";
    return std::move(text_);
}

std::string geojson_collection(std::size_t count, const std::function<Json(std::size_t)>& feature_at,
                               const MapLabel& label) {
    FeatureCollectionWriter writer(to_json(label));
    for (std::size_t i = 0; i < count; ++i) {
        Json feature = feature_at(i);
        feature["properties"]["event_kind"] = name_of(label.event.kind);
        writer.add(feature);
    }
    return writer.finish();
}

std::string geojson_collection(Json features, const MapLabel& label) {
    return geojson_collection(
        features.size(), [&](std::size_t i) { return std::move(features[i]); }, label);
}

std::string without_metadata(std::string collection) {
    // No text can look like these keys, since its quotes are escaped.
    const auto start = collection.find(R"(,"metadata":)");
    collection.erase(start, collection.find(R"(,"features":[)", start) - start);
    return collection;
}

}  // namespace vshake
