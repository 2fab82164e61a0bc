#include "grid/products/region_geojson.hpp"

#include <algorithm>

#include "core/base/json.hpp"
#include "grid/impact/counties.hpp"
#include "grid/impact/place_names.hpp"
#include "grid/products/common/geojson.hpp"
#include "grid/products/common/geojson_lines.hpp"
#include "grid/products/common/wording.hpp"

namespace vshake {

std::vector<Shape> shapes_of(std::string_view base_map_geojson) {
    std::vector<Shape> shapes;
    const Json collection = Json::parse(base_map_geojson);
    for (const auto& feature : collection.at("features")) {
        const Json& properties = feature.at("properties");
        shapes.push_back({properties.value("layer", ""), properties.value("name", ""), lines_of(feature)});
    }
    return shapes;
}

std::string region_geojson(const Region& region) {
    std::vector<Place> towns = towns_of(region.places);
    std::ranges::stable_sort(towns, std::greater(), &Place::population);
    towns.resize(std::min(towns.size(), listed_town_count));
    Json collection = Json::parse(region.base_map_geojson);
    for (auto& feature : collection["features"]) {
        Json& properties = feature["properties"];
        if (const County* county = find_county(properties.value("name", ""));
            county != nullptr && properties["layer"] == "county") {
            properties["code"] = county->code;
        }
    }
    for (const auto& town : towns) {
        collection["features"].push_back(geojson_feature("Point", Json::array({town.location.lon, town.location.lat}),
                                                         with_romanian_name({{"layer", "town"},
                                                                             {"name", town.name},
                                                                             {"population", town.population},
                                                                             {"country", town.country},
                                                                             {"county", town.county}})));
    }
    collection["attribution"] = "Natural Earth; " + places_credit(region, Language::english);
    return to_text(collection);
}

}  // namespace vshake
