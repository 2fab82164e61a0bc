#include "grid/products/shakemap/contour_json.hpp"

#include "core/base/json.hpp"
#include "grid/products/common/colour_scale.hpp"

namespace vshake {

std::string make_contour_json(const PublishedMap& map) {
    const Event& event = map.label().event;
    const Bounds bounds = map.lattice().pixel_bounds();
    Json collection = Json::parse(map.read("contours.geojson"));
    collection["metadata"] = {{"eventid", event.id},
                              {"longitude", event.hypocentre.location.lon},
                              {"latitude", event.hypocentre.location.lat},
                              {"vshake", to_json(map.label())}};
    collection["bbox"] = {rounded(bounds.west, 6), rounded(bounds.south, 6), rounded(bounds.east, 6),
                          rounded(bounds.north, 6)};
    for (auto& feature : collection["features"]) {
        const double level = feature["properties"].at("intensity").get<double>();
        feature["properties"] = {{"value", level},
                                 {"units", "mmi"},
                                 {"color", intensity_colours().at(level).hex()},
                                 {"weight", level == std::floor(level) ? 2 : 4}};
    }
    return to_text(collection);
}

}  // namespace vshake
