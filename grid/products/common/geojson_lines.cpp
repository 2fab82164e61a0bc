#include "grid/products/common/geojson_lines.hpp"

#include <tuple>

#include "core/base/json.hpp"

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

void for_each_feature(std::string_view collection, const std::function<void(Json&)>& visit) {
    bool is_in_features = false;
    std::ignore = Json::parse(collection, [&](int depth, Json::parse_event_t event, Json& parsed) {
        if (depth == 1 && event == Json::parse_event_t::key) {
            is_in_features = parsed == "features";
        }
        const bool is_feature = is_in_features && depth == 2 && event == Json::parse_event_t::object_end;
        if (is_feature) {
            visit(parsed);
        }
        return !is_feature;
    });
}

std::vector<Line> lines_of(const Json& feature) {
    std::vector<Line> lines;
    gather_lines(feature.at("geometry").at("coordinates"), lines);
    return lines;
}

std::vector<Zone> zones_of(std::string_view zones_geojson) {
    std::vector<Zone> zones;
    for_each_feature(zones_geojson, [&](const Json& feature) {
        zones.push_back({feature.at("properties").at("degree").get<int>()});
        for (const auto& polygon : feature.at("geometry").at("coordinates")) {
            gather_lines(polygon, zones.back().polygons.emplace_back());
        }
    });
    return zones;
}

std::vector<MappedSite> mapped_sites_of(std::string_view stations_geojson) {
    std::vector<MappedSite> sites;
    for_each_feature(stations_geojson, [&](const Json& feature) {
        const Json& properties = feature.at("properties");
        const Json intensity = properties.value("intensity", Json());
        sites.push_back({properties.value("name", ""), location_from(feature.at("geometry").at("coordinates")),
                         properties.at("type") == "station", properties.value("used", false),
                         intensity.is_number() ? std::optional(intensity.get<double>()) : std::nullopt,
                         properties.value("reason", "")});
    });
    return sites;
}

}  // namespace vshake
