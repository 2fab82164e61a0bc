#include "grid/products/contours_geojson.hpp"

#include "core/base/json.hpp"
#include "grid/products/common/geojson.hpp"

namespace vshake {

std::string make_contours_geojson(const Isolines& isolines, const MapLabel& label) {
    Json features = Json::array();
    for (const auto& [level, lines] : isolines) {
        Json coordinates = Json::array();
        for (const auto& line : lines) {
            coordinates.push_back(coordinates_of(line));
        }
        features.push_back(geojson_feature("MultiLineString", std::move(coordinates), {{"intensity", level}}));
    }
    return geojson_collection(std::move(features), label);
}

}  // namespace vshake
