#include "server/maps/asset_formats.hpp"

#include <algorithm>
#include <bit>
#include <cstring>
#include <stdexcept>

#include "core/base/json.hpp"
#include "core/domain/warning.hpp"
#include "grid/impact/outline.hpp"
#include "grid/impact/place_list.hpp"
#include "grid/products/region_geojson.hpp"

namespace vshake {

// A raster is a line of JSON, and then its two bands as little-endian floats.
static_assert(std::endian::native == std::endian::little);

std::string to_bytes(const SiteRaster& raster) {
    const Lattice& grid = raster.lattice;
    std::string bytes = to_text({{"grid", {grid.west_lon, grid.north_lat, grid.step_arcsec, grid.columns, grid.rows}},
                                 {"covered_share", raster.covered_share},
                                 {"fingerprint", raster.fingerprint}}) +
                        '\n';
    for (const Raster* band : {&raster.softness, &raster.regional_part}) {
        bytes.append(reinterpret_cast<const char*>(band->data()), band->size() * sizeof(float));
    }
    return bytes;
}

SiteRaster site_raster_from_bytes(std::string_view bytes) {
    const std::size_t head_size = bytes.find('\n') + 1;
    const Json head = Json::parse(bytes.substr(0, head_size));
    const Json& grid = head.at("grid");
    SiteRaster raster{.lattice = {grid.at(0), grid.at(1), grid.at(2), grid.at(3), grid.at(4)},
                      .covered_share = head.at("covered_share"),
                      .fingerprint = head.at("fingerprint")};
    const std::size_t band_size = raster.lattice.size() * sizeof(float);
    if (bytes.size() != head_size + 2 * band_size) {
        throw std::runtime_error("a stored site raster has the wrong size");
    }
    bytes.remove_prefix(head_size);
    for (Raster* band : {&raster.softness, &raster.regional_part}) {
        band->resize(raster.lattice.size());
        std::memcpy(band->data(), bytes.data(), band_size);
        bytes.remove_prefix(band_size);
    }
    return raster;
}

std::string to_bytes(const Region& region) {
    Json places = Json::array();
    for (const auto& place : region.places) {
        places.push_back({{"name", place.name},
                          {"country", place.country},
                          {"county", place.county},
                          {"lon", place.location.lon},
                          {"lat", place.location.lat},
                          {"population", place.population}});
        if (!place.siruta.empty()) {
            places.back()["siruta"] = place.siruta;
        }
        if (!place.outline.empty()) {
            places.back()["outline"] = coordinates_of_polygons(place.outline);
        }
        places.back().update(buildings_json(place));
    }
    Json json{{"places", std::move(places)},           {"has_own_places", region.has_own_places},
              {"places_source", region.places_source}, {"base_map", region.base_map_geojson},
              {"cap_sender", region.cap_sender},       {"issuer", region.issuer}};
    // Without actions, a region keeps the hash that earlier releases gave it.
    if (std::ranges::any_of(region.actions, [](const BilingualText& action) { return !action.english.empty(); })) {
        for (const auto& action : region.actions) {
            json["actions"].push_back(to_json(action));
        }
    }
    return to_text(json);
}

Region region_from_bytes(std::string_view bytes) {
    const Json json = Json::parse(bytes);
    Region region{.has_own_places = json.at("has_own_places"),
                  .places_source = json.value("places_source", ""),
                  .base_map_geojson = json.at("base_map"),
                  .cap_sender = json.at("cap_sender"),
                  .issuer = json.at("issuer")};
    for (const auto& place : json.at("places")) {
        region.places.push_back({place.at("name"),
                                 place.at("country"),
                                 place.at("county"),
                                 {place.at("lon"), place.at("lat")},
                                 place.at("population"),
                                 place.value("siruta", "")});
        if (place.contains("outline")) {
            region.places.back().outline = polygons_of(place.at("outline"));
        }
        if (place.contains("earth_houses")) {
            BuildingStock& stock = region.places.back().buildings.emplace();
            for (std::size_t i = 0; i < BuildingStock::columns.size(); ++i) {
                stock.count(i) = place.at(std::string(BuildingStock::columns.at(i)));
            }
        }
    }
    if (json.contains("actions")) {
        for (std::size_t i = 0; i < region.actions.size(); ++i) {
            region.actions.at(i) = bilingual_text_from_json(json["actions"].at(i));
        }
    }
    region.shapes = shapes_of(region.base_map_geojson);
    return region;
}

}  // namespace vshake
