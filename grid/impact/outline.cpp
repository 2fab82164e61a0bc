#include "grid/impact/outline.hpp"

#include "core/base/input_error.hpp"
#include "core/base/json.hpp"

namespace vshake {
namespace {

const Json& filled_list(const Json& json) {
    if (!json.is_array() || json.empty()) {
        throw InputError("coordinates", "of an outline must be rings of [lon, lat]");
    }
    return json;
}

Location corner_of(const Json& position) {
    if (filled_list(position).size() < 2 || !position[0].is_number() || !position[1].is_number()) {
        throw InputError("coordinates", "of an outline must be pairs of numbers");
    }
    const Location corner{position[0], position[1]};
    validate(corner);
    return corner;
}

}  // namespace

std::vector<std::vector<Ring>> polygons_of(const Json& coordinates) {
    std::vector<std::vector<Ring>> polygons;
    for (const auto& rings : filled_list(coordinates)) {
        polygons.emplace_back();
        for (const auto& ring : filled_list(rings)) {
            Ring& corners = polygons.back().emplace_back();
            for (const auto& position : filled_list(ring)) {
                corners.push_back(corner_of(position));
            }
        }
    }
    return polygons;
}

Json coordinates_of_polygons(const std::vector<std::vector<Ring>>& polygons) {
    Json coordinates = Json::array();
    for (const auto& polygon : polygons) {
        Json& rings = coordinates.emplace_back(Json::array());
        for (const auto& ring : polygon) {
            Json& corners = rings.emplace_back(Json::array());
            for (const Location corner : ring) {
                corners.push_back({corner.lon, corner.lat});
            }
        }
    }
    return coordinates;
}

}  // namespace vshake
