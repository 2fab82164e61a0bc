#include <fmt/format.h>

#include "core/files.hpp"
#include "core/input_error.hpp"
#include "core/json.hpp"
#include "core/text.hpp"
#include "grid/products/core_products.hpp"
#include "grid/products/published_map.hpp"
#include "server/http/handlers.hpp"
#include "server/http/lookup.hpp"
#include "server/http/problem.hpp"
#include "server/http/target.hpp"
#include "server/pipeline/documents.hpp"

namespace vshake {
namespace {

Response product_response(const Services& services, const Request& request, const VersionId& version,
                          const Content& content) {
    const char* const forever = services.settings.server.private_reads ? "private, max-age=31536000, immutable"
                                                                       : "public, max-age=31536000, immutable";
    Response response =
        content_response(request, content, request.path.at("version") == "latest" ? "no-cache" : forever);
    response.headers.emplace_back("X-Map-Version", std::to_string(version.number));
    return response;
}

double required_coordinate(const Request& request, const std::string& name, double min, double max) {
    if (const auto value = query_number(request, name, rounded(min, 6), rounded(max, 6))) {
        return *value;
    }
    throw InputError(name, "is missing; ask for point?lon=26.1&lat=44.43");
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
    document["products"] = core_product_names;
    respond->send(json_response(request, document));
}

void get_point(Services& services, const Request& request, const Respond& respond) {
    const VersionId version = requested_version(services, request);
    const PublishedMap map(services.folders.folder_of(version.event_id, version.number), {});
    const Bounds bounds = map.lattice().pixel_bounds();
    const Location place{required_coordinate(request, "lon", bounds.west, bounds.east),
                         required_coordinate(request, "lat", bounds.south, bounds.north)};
    Json point{{"event_id", version.event_id}, {"version", version.number}, {"lon", place.lon}, {"lat", place.lat}};
    for (const auto quantity : core_quantities) {
        const Estimate estimate = map.at(quantity, place);
        point[std::string(info_of(quantity).value_name)] = rounded_to_digits(estimate.value, 4);
        point[std::string(info_of(quantity).sigma_name)] = rounded(estimate.sigma, 3);
        if (quantity == Quantity::intensity) {
            point["degree"] = degree_of(estimate.value);
        }
    }
    point["kind"] = name_of(map.label().event.kind);
    point["status"] = name_of(map.label().status);
    point["warnings"] = to_json(map.label().warnings);
    respond->send(json_response(request, point));
}

void get_product(Services& services, const Request& request, const Respond& respond) {
    const VersionId version = requested_version(services, request);
    const std::string& name = request.path.at("product");
    const std::string key = fmt::format("{}/{}/{}", version.event_id, version.number, name);
    if (const auto content = services.contents.find(key)) {
        respond->send(product_response(services, request, version, *content));
        return;
    }
    if (std::ranges::count(core_product_names, name) == 0) {
        throw HttpError(404,
                        fmt::format("product: is {}; known: {}", in_quotes(name), fmt::join(core_product_names, ", ")));
    }
    services.contents.fetch(
        key, services.read_lane,
        [&services, version, name] {
            return Content(name, read_file(services.folders.folder_of(version.event_id, version.number) / name));
        },
        [&services, request, version, respond](const ContentCache::SharedContent& content,
                                               const std::exception_ptr& failure) {
            respond->send(content ? product_response(services, request, version, *content) : problem_for(failure));
        });
}

}  // namespace vshake
