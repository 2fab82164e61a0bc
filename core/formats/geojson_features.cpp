#include "core/formats/geojson_features.hpp"

#include <algorithm>

#include "core/base/input_error.hpp"
#include "core/base/json.hpp"
#include "core/formats/json_fields.hpp"
#include "core/formats/values.hpp"

namespace vshake {
namespace {

const Json& unwrapped(const Json& json) {
    return json.contains("action") ? member_of(json, "data") : json;
}

}  // namespace

const Json& member_of(const Json& object, const char* key) {
    static const Json absent;
    const auto found = object.find(key);
    return found == object.end() ? absent : *found;
}

std::string text_of(const Json& object, const char* key) {
    return spelling_of(member_of(object, key));
}

bool is_geojson(const Document& document) {
    if (document.json() == nullptr) {
        return false;
    }
    const Json& json = unwrapped(*document.json());
    return member_of(json, "features").is_array() || text_of(json, "type") == "Feature";
}

std::vector<const Json*> features_of(const Document& document) {
    if (!is_geojson(document)) {
        return {};
    }
    const Json& json = unwrapped(*document.json());
    if (!member_of(json, "features").is_array()) {
        return {&json};
    }
    std::vector<const Json*> features;
    for (const auto& feature : member_of(json, "features")) {
        features.push_back(&feature);
    }
    return features;
}

bool has_feature(const Document& document, bool (*test)(const Json& feature)) {
    return std::ranges::any_of(features_of(document), [test](const Json* feature) { return test(*feature); });
}

std::string coordinate_of(const Json& feature, std::size_t index) {
    const Json& coordinates = member_of(member_of(feature, "geometry"), "coordinates");
    return coordinates.is_array() && index < coordinates.size() ? spelling_of(coordinates[index]) : "";
}

Location point_of(const Json& feature) {
    if (text_of(member_of(feature, "geometry"), "type") != "Point") {
        throw InputError("geometry", "must be a Point");
    }
    return {number_of("lon", coordinate_of(feature, 0)), number_of("lat", coordinate_of(feature, 1))};
}

bool is_felt_cell(const Json& feature) {
    return text_of(member_of(feature, "geometry"), "type") == "Polygon" &&
           member_of(feature, "properties").contains("cdi");
}

Location centre_of_polygon(const Json& feature) {
    const Json& rings = member_of(member_of(feature, "geometry"), "coordinates");
    const auto is_position = [](const Json& one) {
        return one.is_array() && one.size() >= 2 && one[0].is_number() && one[1].is_number();
    };
    if (!rings.is_array() || rings.empty() || !rings[0].is_array() || rings[0].empty() ||
        !std::all_of(rings[0].begin(), rings[0].end(), is_position)) {
        throw InputError("coordinates", "of a Polygon must be a ring of [lon, lat]");
    }
    const auto middle = [&](std::size_t axis) {
        const auto [low, high] = std::minmax_element(
            rings[0].begin(), rings[0].end(), [axis](const Json& a, const Json& b) { return a[axis] < b[axis]; });
        return ((*low)[axis].get<double>() + (*high)[axis].get<double>()) / 2;
    };
    return {middle(0), middle(1)};
}

}  // namespace vshake
