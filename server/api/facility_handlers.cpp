#include <fmt/core.h>

#include "core/base/input_error.hpp"
#include "core/base/json.hpp"
#include "grid/impact/counties.hpp"
#include "grid/impact/facility_positions.hpp"
#include "grid/products/inspection_list.hpp"
#include "server/api/handlers.hpp"
#include "server/api/lookup.hpp"
#include "server/api/refusals.hpp"
#include "server/http/content.hpp"
#include "server/http/target.hpp"
#include "server/maps/product_shelf.hpp"
#include "server/news/briefing.hpp"

namespace vshake {

void get_facilities(const Request& request, const Respond& respond, Store& store) {
    respond->send(json_response(request, Json::parse(store.operations().facilities())));
}

void put_facilities(const Request& request, const Respond& respond, Store& store, const Settings& settings,
                    const Region& region) {
    FacilityList list = read_facilities(request.body);
    std::ranges::move(check_positions(list.facilities, settings.map.grid.pixel_bounds(), region),
                      std::back_inserter(list.warnings));
    std::ranges::move(unknown_facility_names(settings.subscribers, list.facilities), std::back_inserter(list.warnings));
    const Json account = account_of_upload(list.facilities.size(), list.refused, list.warnings);
    if (list.facilities.empty() && !query_flag(request, "empty")) {
        throw InputError("body", "lists no facility; to remove them all, add ?empty=true");
    }
    store.transaction([&] {
        store.operations().save_facilities(to_text(to_json(list.facilities)));
        store.operations().record({store.now(), request.caller.value().name, "replace facilities", "",
                                   fmt::format("{} facilities", list.facilities.size())});
    });
    respond->send(json_response(request, account));
}

void get_inspections(const Request& request, const Respond& respond, Store& store, const VersionIndex& versions,
                     ProductShelf& shelf) {
    allow_only(request, {"county"});
    const VersionId version = requested_version(versions, request);
    const auto map = shelf.open(version);
    const auto region = shelf.region_of(version);
    auto facilities = facilities_from_json(Json::parse(store.operations().facilities()));
    if (const auto code = query_text(request, "county")) {
        std::erase_if(facilities, [&, county = &required_county("county", *code)](const Facility& facility) {
            return county_at(*region, facility.location) != county;
        });
    }
    if (request.route->pattern.ends_with(".csv")) {
        respond->send(
            content_response(request, Content("inspections.csv", inspection_list_csv(*map, facilities)), "no-store"));
    } else {
        Json list = inspection_list(*map, facilities);
        for (auto& entry : list["facilities"]) {
            const County* county = county_at(*region, {entry["lon"], entry["lat"]});
            entry["county_code"] = county == nullptr ? Json() : Json(county->code);
        }
        respond->send(json_response(request, list));
    }
}

}  // namespace vshake
