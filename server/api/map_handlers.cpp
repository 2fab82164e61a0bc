#include <fmt/format.h>

#include "core/base/input_error.hpp"
#include "core/base/json.hpp"
#include "core/base/text.hpp"
#include "grid/products/derived_products.hpp"
#include "grid/products/region_geojson.hpp"
#include "grid/products/tiles.hpp"
#include "grid/products/wmts.hpp"
#include "server/api/handlers.hpp"
#include "server/api/lane_work.hpp"
#include "server/api/lookup.hpp"
#include "server/api/map_reads.hpp"
#include "server/events/documents.hpp"
#include "server/http/problem.hpp"
#include "server/http/target.hpp"

namespace vshake {
namespace {

Response version_response(const MapReads& maps, const Request& request, const VersionId& version,
                          const Content& content) {
    const char* const forever =
        maps.is_private ? "private, max-age=31536000, immutable" : "public, max-age=31536000, immutable";
    const char* const briefly = maps.is_private ? "private, no-cache" : "no-cache";
    Response response = content_response(request, content, request.path.at("version") == "latest" ? briefly : forever);
    response.headers.emplace_back("X-Map-Version", std::to_string(version.number));
    return response;
}

/// Answers at once, and returns true, if the content is in memory.
bool serve_from_memory(const MapReads& maps, const Request& request, const Respond& respond, const VersionId& version,
                       const std::string& key) {
    const auto content = maps.contents.find(key);
    if (content) {
        respond->send(version_response(maps, request, version, *content));
    }
    return content != nullptr;
}

void serve_once_loaded(const MapReads& maps, const Request& request, const Respond& respond, const VersionId& version,
                       const std::string& key, QueuePlace place, std::function<Content()> load) {
    maps.contents.fetch(
        key, place, std::move(load),
        [maps, request, version, respond](const ContentCache::SharedContent& content,
                                          const std::exception_ptr& failure) {
            respond->send(content ? version_response(maps, request, version, *content) : problem_for(failure));
        });
}

/// A new map goes ahead of whatever is asked of the archive.
Urgency urgency_of(const MapReads& maps, const VersionId& version) {
    const LatestVersion latest = maps.versions.latest(version.event_id).value();
    return version.number == latest.id.number && now() - latest.created < std::chrono::days(1) ? Urgency::high
                                                                                               : Urgency::normal;
}

/// However much is asked of old versions, it never holds up the latest.
QueuePlace place_for(const MapReads& maps, const VersionId& version, WorkQueue& lane_if_latest) {
    constexpr int versions_still_on_screens = 3;
    const bool is_recent =
        version.number + versions_still_on_screens > maps.versions.latest(version.event_id).value().id.number;
    return {is_recent ? lane_if_latest : maps.lanes.old_products, urgency_of(maps, version)};
}

const TileLayer& layer_named(const std::string& name, int status_if_unknown) {
    if (const TileLayer* layer = find_tile_layer(name)) {
        return *layer;
    }
    std::vector<std::string> names;
    for (const auto& layer : tile_layers()) {
        names.emplace_back(layer.name);
    }
    throw HttpError(status_if_unknown, fmt::format("layer: is {}; known: {}", in_quotes(name), joined(names, ", ")));
}

double required_coordinate(const Request& request, const std::string& name, double min, double max) {
    if (const auto value = query_number(request, name, rounded(min, 6), rounded(max, 6))) {
        return *value;
    }
    throw InputError(name, "is missing; ask for point?lon=26.1&lat=44.43");
}

void answer_point(const MapReads& maps, const Request& request, const Respond& respond) {
    const VersionId version = requested_version(maps.versions, request);
    const auto map = maps.shelf.map(version);
    const Bounds bounds = map->lattice().pixel_bounds();
    const Location place{required_coordinate(request, "lon", bounds.west, bounds.east),
                         required_coordinate(request, "lat", bounds.south, bounds.north)};
    const auto estimate_in = [&](const Field& field) {
        return Estimate{interpolate(map->lattice(), field.value, place),
                        interpolate(map->lattice(), field.sigma, place)};
    };
    Json point{{"event_id", version.event_id}, {"version", version.number}, {"lon", place.lon}, {"lat", place.lat}};
    for (const auto quantity : core_quantities) {
        const QuantityInfo info = info_of(quantity);
        const Estimate estimate = estimate_in(maps.shelf.layer(version, std::string(info.name) + ".tif")->field);
        point[std::string(info.value_name)] = rounded_to_digits(estimate.value, 4);
        point[std::string(info.sigma_name)] = rounded(estimate.sigma, 3);
        if (quantity == Quantity::intensity) {
            point["degree"] = degree_of(estimate.value);
        }
    }
    if (const auto name = query_text(request, "layer")) {
        const TileLayer& layer = layer_named(*name, 400);
        const auto loaded = maps.shelf.layer(version, layer.product);
        const Estimate estimate = estimate_in(loaded->field);
        point["layer"] = {{"name", layer.name},
                          {"unit", layer.unit},
                          {"value", rounded_to_digits(layer.band == 1 ? estimate.value : estimate.sigma, 4)},
                          {"sigma", rounded(estimate.sigma, 3)},
                          {"warnings", to_json(loaded->warnings)}};
    }
    point["kind"] = name_of(map->label().event.kind);
    point["status"] = name_of(map->label().status);
    point["warnings"] = to_json(map->label().warnings);
    respond->send(json_response(request, point));
}

}  // namespace

void list_maps(const Request& request, const Respond& respond, Store& store) {
    const std::string id = own_event(store, request.path.at("id")).event.id;
    Json maps = Json::array();
    for (const auto& version : store.versions().list(id)) {
        maps.push_back(version_document(version));
    }
    respond->send(json_response(request, {{"event_id", id}, {"maps", std::move(maps)}}));
}

void get_map(const Request& request, const Respond& respond, Store& store, const VersionIndex& versions) {
    const VersionId version = requested_version(versions, request);
    Json document = version_document(store.versions().announced(version.event_id, version.number));
    document["products"] = product_names();
    respond->send(json_response(request, document));
}

void get_point(const Request& request, const Respond& respond, const MapReads& maps) {
    run_in_lane(place_for(maps, requested_version(maps.versions, request), maps.lanes.tiles), respond,
                [maps, request, respond] { answer_point(maps, request, respond); });
}

void get_product(const Request& request, const Respond& respond, const MapReads& maps) {
    const VersionId version = requested_version(maps.versions, request);
    const std::string& name = request.path.at("product");
    if (std::ranges::find(product_names(), name) == product_names().end()) {
        throw HttpError(404, fmt::format("product: is {}; known: {}", in_quotes(name), joined(product_names(), ", ")));
    }
    const County* county = nullptr;
    if (!request.query.empty()) {
        allow_only(request,
                   comes_by_county(name) ? std::vector<std::string_view>{"county"} : std::vector<std::string_view>());
        county = &required_county("county", query_text(request, "county").value_or(""));
    }
    const std::string key = version.key() + '/' + name + (county == nullptr ? "" : '\n' + std::string(county->code));
    if (serve_from_memory(maps, request, respond, version, key)) {
        return;
    }
    const QueuePlace place = is_core_product(name) ? QueuePlace{maps.lanes.reads, urgency_of(maps, version)}
                                                   : place_for(maps, version, maps.lanes.latest_products);
    serve_once_loaded(maps, request, respond, version, key, place, [maps, version, name, county] {
        return Content(name, maps.shelf.read(version, name, county), maps.shelf.known_sha256(version, name));
    });
}

void get_tile(const Request& request, const Respond& respond, const MapReads& maps) {
    const VersionId version = requested_version(maps.versions, request);
    const TileLayer& layer = layer_named(request.path.at("layer"), 404);
    const std::string& file = request.path.at("y");
    const int z = parse_whole_number(request.path.at("z")).value_or(-1);
    const int x = parse_whole_number(request.path.at("x")).value_or(-1);
    const int y = file.ends_with(".png")
                      ? parse_whole_number(std::string_view(file).substr(0, file.size() - 4)).value_or(-1)
                      : -1;
    if (!is_valid_tile(z, x, y)) {
        throw HttpError(404,
                        fmt::format("There is no such tile; ask for z/x/y.png, with z from 0 to {}", max_tile_zoom));
    }
    const std::string key = fmt::format("{}/{}/{} {} {} {}", version.event_id, version.number, layer.name, z, x, y);
    if (serve_from_memory(maps, request, respond, version, key)) {
        return;
    }
    serve_once_loaded(maps, request, respond, version, key, place_for(maps, version, maps.lanes.tiles),
                      [maps, &layer, version, z, x, y] {
                          const auto map = maps.shelf.map(version);
                          if (is_tile_outside(map->lattice(), z, x, y)) {
                              return Content("tile.png", empty_tile());
                          }
                          return Content("tile.png",
                                         make_tile(map->lattice(), maps.shelf.layer(version, layer.product)->field,
                                                   layer.name, z, x, y, map->label()));
                      });
}

void get_wmts(const Request& request, const Respond& respond, const MapReads& maps) {
    allow_only(request, {"SERVICE", "REQUEST", "VERSION", "service", "request", "version"});  // as clients add them
    const VersionId version = requested_version(maps.versions, request);
    const auto map = maps.shelf.map(version);
    const std::string url = origin_of(request) + version_url(version.event_id, version.number);
    respond->send(content_response(request, Content("wmts.xml", wmts_capabilities(map->label(), map->lattice(), url)),
                                   "no-store"));
}

void get_legends(const Request& request, const Respond& respond) {
    respond->send(json_response(request, tile_legends()));
}

void get_messages(const Request& request, const Respond& respond) {
    respond->send(json_response(request, message_table_json()));
}

void get_region(const Request& request, const Respond& respond, const Region& region, ContentCache& contents,
                Lanes& lanes) {
    contents.fetch(
        "region", {lanes.reads, Urgency::high}, [&region] { return Content("region.geojson", region_geojson(region)); },
        [request, respond](const ContentCache::SharedContent& content, const std::exception_ptr& failure) {
            respond->send(content ? content_response(request, *content, "no-cache") : problem_for(failure));
        });
}

}  // namespace vshake
