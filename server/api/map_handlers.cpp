#include <fmt/format.h>

#include "core/base/input_error.hpp"
#include "core/base/json.hpp"
#include "core/base/text.hpp"
#include "grid/products/derived_products.hpp"
#include "grid/products/region_geojson.hpp"
#include "grid/products/tiles.hpp"
#include "server/api/handlers.hpp"
#include "server/api/lookup.hpp"
#include "server/api/router.hpp"
#include "server/events/documents.hpp"
#include "server/http/problem.hpp"
#include "server/http/target.hpp"

namespace vshake {
namespace {

Response version_response(const Services& services, const Request& request, const VersionId& version,
                          const Content& content) {
    const char* const forever = services.settings.server.private_reads ? "private, max-age=31536000, immutable"
                                                                       : "public, max-age=31536000, immutable";
    const char* const briefly = services.settings.server.private_reads ? "private, no-cache" : "no-cache";
    Response response = content_response(request, content, request.path.at("version") == "latest" ? briefly : forever);
    response.headers.emplace_back("X-Map-Version", std::to_string(version.number));
    return response;
}

/// Answers at once, and returns true, if the content is in memory.
bool serve_from_memory(Services& services, const Request& request, const Respond& respond, const VersionId& version,
                       const std::string& key) {
    const auto content = services.contents.find(key);
    if (content) {
        respond->send(version_response(services, request, version, *content));
    }
    return content != nullptr;
}

void serve_once_loaded(Services& services, const Request& request, const Respond& respond, const VersionId& version,
                       const std::string& key, QueuePlace place, std::function<Content()> load) {
    services.contents.fetch(
        key, place, std::move(load),
        [&services, request, version, respond](const ContentCache::SharedContent& content,
                                               const std::exception_ptr& failure) {
            respond->send(content ? version_response(services, request, version, *content) : problem_for(failure));
        });
}

/// A new map goes ahead of whatever is asked of the archive.
Urgency urgency_of(const Services& services, const VersionId& version) {
    const LatestVersion latest = services.versions.latest(version.event_id).value();
    return version.number == latest.id.number && now() - latest.created < std::chrono::days(1) ? Urgency::high
                                                                                               : Urgency::normal;
}

/// However much is asked of old versions, it never holds up the latest.
QueuePlace place_for(Services& services, const VersionId& version, WorkQueue& lane_if_latest) {
    constexpr int versions_still_on_screens = 3;
    const bool is_recent =
        version.number + versions_still_on_screens > services.versions.latest(version.event_id).value().id.number;
    return {is_recent ? lane_if_latest : services.old_products_lane, urgency_of(services, version)};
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

void answer_point(Services& services, const Request& request, const Respond& respond) {
    const VersionId version = requested_version(services, request);
    const auto map = services.shelf.map(version);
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
        const Estimate estimate = estimate_in(services.shelf.layer(version, std::string(info.name) + ".tif")->field);
        point[std::string(info.value_name)] = rounded_to_digits(estimate.value, 4);
        point[std::string(info.sigma_name)] = rounded(estimate.sigma, 3);
        if (quantity == Quantity::intensity) {
            point["degree"] = degree_of(estimate.value);
        }
    }
    if (const auto name = query_text(request, "layer")) {
        const TileLayer& layer = layer_named(*name, 400);
        const auto loaded = services.shelf.layer(version, std::string(layer.product));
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

void list_maps(Services& services, const Request& request, const Respond& respond) {
    const std::string id = requested_event(services, request).event.id;
    Json maps = Json::array();
    for (const auto& version : services.store.versions().list(id)) {
        maps.push_back(version_document(version));
    }
    respond->send(json_response(request, {{"event_id", id}, {"maps", std::move(maps)}}));
}

void get_map(Services& services, const Request& request, const Respond& respond) {
    const VersionId version = requested_version(services, request);
    Json document = version_document(services.store.versions().find(version.event_id, version.number).value());
    document["products"] = product_names();
    respond->send(json_response(request, document));
}

void get_point(Services& services, const Request& request, const Respond& respond) {
    run_in_lane(place_for(services, requested_version(services, request), services.tile_lane), answer_point, services,
                request, respond);
}

void get_product(Services& services, const Request& request, const Respond& respond) {
    const VersionId version = requested_version(services, request);
    const std::string& name = request.path.at("product");
    const std::string key = version.key() + '/' + name;
    if (serve_from_memory(services, request, respond, version, key)) {
        return;
    }
    if (std::ranges::count(product_names(), name) == 0) {
        throw HttpError(404, fmt::format("product: is {}; known: {}", in_quotes(name), joined(product_names(), ", ")));
    }
    const QueuePlace place = is_core_product(name) ? QueuePlace{services.read_lane, urgency_of(services, version)}
                                                   : place_for(services, version, services.latest_products_lane);
    serve_once_loaded(services, request, respond, version, key, place,
                      [&services, version, name] { return Content(name, services.shelf.read(version, name)); });
}

void get_tile(Services& services, const Request& request, const Respond& respond) {
    const VersionId version = requested_version(services, request);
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
    if (serve_from_memory(services, request, respond, version, key)) {
        return;
    }
    serve_once_loaded(
        services, request, respond, version, key, place_for(services, version, services.tile_lane),
        [&services, &layer, version, z, x, y] {
            const auto map = services.shelf.map(version);
            if (is_tile_outside(map->lattice(), z, x, y)) {
                return Content("tile.png", empty_tile());
            }
            return Content("tile.png",
                           make_tile(map->lattice(), services.shelf.layer(version, std::string(layer.product))->field,
                                     layer.name, z, x, y, map->label()));
        });
}

void get_legends(Services& /*services*/, const Request& request, const Respond& respond) {
    respond->send(json_response(request, tile_legends()));
}

void get_region(Services& services, const Request& request, const Respond& respond) {
    services.contents.fetch(
        "region", {services.read_lane, Urgency::high},
        [&services] { return Content("region.geojson", region_geojson(services.region)); },
        [request, respond](const ContentCache::SharedContent& content, const std::exception_ptr& failure) {
            respond->send(content ? content_response(request, *content, "no-cache") : problem_for(failure));
        });
}

}  // namespace vshake
