#include "grid/products/geojson_lines.hpp"

#include "core/json.hpp"

namespace vshake {
namespace {

Location location_from(const Json& position) {
    return {position.at(0).get<double>(), position.at(1).get<double>()};
}

void gather_lines(const Json& coordinates, std::vector<Line>& lines) {
    if (coordinates.empty()) {
        return;
    }
    if (coordinates[0].at(0).is_number()) {
        lines.emplace_back();
        for (const auto& position : coordinates) {
            lines.back().push_back(location_from(position));
        }
        return;
    }
    for (const auto& part : coordinates) {
        gather_lines(part, lines);
    }
}

}  // namespace

std::vector<Line> lines_of(const Json& feature) {
    std::vector<Line> lines;
    gather_lines(feature.at("geometry").at("coordinates"), lines);
    return lines;
}

std::vector<Zone> zones_of(std::string_view zones_geojson) {
    std::vector<Zone> zones;
    const Json collection = Json::parse(zones_geojson);
    for (const auto& feature : collection.at("features")) {
        zones.push_back({feature.at("properties").at("degree").get<int>()});
        for (const auto& polygon : feature.at("geometry").at("coordinates")) {
            gather_lines(polygon, zones.back().polygons.emplace_back());
        }
    }
    return zones;
}

std::vector<MappedSite> mapped_sites_of(std::string_view stations_geojson) {
    std::vector<MappedSite> sites;
    const Json collection = Json::parse(stations_geojson);
    for (const auto& feature : collection.at("features")) {
        const Json& properties = feature.at("properties");
        const Json intensity = properties.value("intensity", Json());
        sites.push_back({properties.value("name", ""), location_from(feature.at("geometry").at("coordinates")),
                         properties.at("type") == "station", properties.value("used", false),
                         intensity.is_number() ? std::optional(intensity.get<double>()) : std::nullopt,
                         properties.value("reason", "")});
    }
    return sites;
}

}  // namespace vshake
