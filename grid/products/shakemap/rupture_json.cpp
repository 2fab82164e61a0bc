#include "grid/products/shakemap/rupture_json.hpp"

#include <fmt/core.h>

#include "core/base/json.hpp"
#include "core/base/text.hpp"
#include "grid/products/common/geojson.hpp"
#include "grid/products/shakemap/conventions.hpp"

namespace vshake {
namespace {

/// OpenQuake reads a time only if it has a fraction, as ShakeMap's always has.
std::string time_with_microseconds(UtcTime time) {
    const auto whole = std::chrono::floor<std::chrono::seconds>(time);
    return replaced(format_time(whole), "Z", fmt::format(".{:03}000Z", (time - whole).count()));
}

Json vertex_of(DeepPoint point) {
    return {rounded(point.location.lon, 6), rounded(point.location.lat, 6), rounded(point.depth_km, 4)};
}

Json rupture_feature(const Event& event) {
    const Json properties{{"rupture type", "rupture extent"}};
    if (!event.rupture) {
        return geojson_feature("Point", vertex_of(event.hypocentre), properties);
    }
    // ShakeMap wants every segment as a ring of the first polygon.
    Json rings = Json::array();
    for (const auto& corners : quadrilaterals_of(*event.rupture, event.hypocentre)) {
        rings.push_back(Json::array({vertex_of(corners[0]), vertex_of(corners[1]), vertex_of(corners[2]),
                                     vertex_of(corners[3]), vertex_of(corners[0])}));
    }
    Json polygons = Json::array();
    polygons.push_back(std::move(rings));
    return geojson_feature("MultiPolygon", std::move(polygons), properties);
}

}  // namespace

std::string make_rupture_json(const PublishedMap& map) {
    const Event& event = map.label().event;
    Json collection;
    collection["type"] = "FeatureCollection";
    collection["metadata"] = {{"id", event.id},
                              {"netid", shakemap::network},
                              {"network", shakemap::network},
                              {"lat", event.hypocentre.location.lat},
                              {"lon", event.hypocentre.location.lon},
                              {"depth", event.hypocentre.depth_km},
                              {"mag", shakemap::magnitude_of(map)},
                              {"time", time_with_microseconds(event.time)},
                              {"locstring", shakemap::description_of(map.label())},
                              {"mech", "ALL"},
                              {"rake", 0.0},
                              {"productcode", event.id},
                              {"reference", event.rupture ? event.rupture->reference : "Origin"},
                              {"vshake", to_json(map.label())}};
    collection["features"].push_back(rupture_feature(event));
    return to_text(collection);
}

}  // namespace vshake
