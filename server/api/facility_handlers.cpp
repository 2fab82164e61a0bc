#include <fmt/core.h>

#include "core/base/input_error.hpp"
#include "core/base/json.hpp"
#include "grid/products/inspection_list.hpp"
#include "server/api/handlers.hpp"
#include "server/api/lookup.hpp"
#include "server/api/refusals.hpp"
#include "server/http/target.hpp"

namespace vshake {
namespace {

Json stored_facilities(Services& services) {
    const auto document = services.store.operations().facilities();
    return document ? Json::parse(*document) : to_json(std::vector<Facility>());
}

}  // namespace

void get_facilities(Services& services, const Request& request, const Respond& respond) {
    respond->send(json_response(request, stored_facilities(services)));
}

void put_facilities(Services& services, const Request& request, const Respond& respond) {
    const FacilityList list = read_facilities(request.body);
    const Json account = account_of_upload(list.facilities.size(), list.refused, list.warnings);
    if (list.facilities.empty() && !query_flag(request, "empty")) {
        throw InputError("body", "lists no facility; to remove them all, add ?empty=true");
    }
    services.store.transaction([&] {
        services.store.operations().save_facilities(to_text(to_json(list.facilities)));
        services.store.operations().record({now(), request.caller.value().name, "replace facilities", "",
                                            fmt::format("{} facilities", list.facilities.size())});
    });
    respond->send(json_response(request, account));
}

void get_inspections(Services& services, const Request& request, const Respond& respond) {
    const auto map = services.shelf.open(requested_version(services, request));
    const auto facilities = facilities_from_json(stored_facilities(services));
    if (request.route->pattern.ends_with(".csv")) {
        respond->send(
            content_response(request, Content("inspections.csv", inspection_list_csv(*map, facilities)), "no-store"));
    } else {
        respond->send(json_response(request, inspection_list(*map, facilities)));
    }
}

}  // namespace vshake
