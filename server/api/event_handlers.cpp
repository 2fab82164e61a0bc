#include <algorithm>
#include <functional>
#include <set>

#include "config/settings.hpp"
#include "core/base/json.hpp"
#include "core/formats/event_json.hpp"
#include "core/formats/observations_json.hpp"
#include "grid/impact/counties.hpp"
#include "server/api/handlers.hpp"
#include "server/api/lookup.hpp"
#include "server/events/documents.hpp"
#include "server/events/event_lists.hpp"
#include "server/events/headline.hpp"
#include "server/events/reconciler.hpp"
#include "server/http/content.hpp"
#include "server/http/problem.hpp"
#include "server/http/target.hpp"

namespace vshake {
namespace {

constexpr int max_page_size = 500;

EventFilter filter_of(const Request& request) {
    allow_only(request, {"start", "end", "min_magnitude", "max_magnitude", "min_intensity", "kind", "limit", "offset"});
    EventFilter filter{query_time(request, "start"), query_time(request, "end"),
                       query_number(request, "min_magnitude", -10, 10),
                       query_number(request, "max_magnitude", -10, 10)};
    if (const auto kind = query_text(request, "kind")) {
        filter.kind = name_of(parse_event_kind(*kind));
    }
    filter.min_intensity = query_number(request, "min_intensity", 1, 12);
    filter.limit = query_integer(request, "limit", 1, max_page_size).value_or(filter.limit);
    filter.offset = query_integer(request, "offset", 0, 100'000'000).value_or(0);
    return filter;
}

/// On a shared database the index may be a moment behind. A client that is told of a version must not then get an older
/// one as `latest`.
Json served_document(const Store& store, VersionIndex& versions, const EventRows& rows) {
    if (rows.latest) {
        versions.add(*rows.latest);
    }
    return event_document(store, rows);
}

}  // namespace

void list_events(const Request& request, const Respond& respond, Store& store, VersionIndex& versions) {
    const EventFilter filter = filter_of(request);
    const auto [page, total] = store.snapshot(
        [&] { return std::pair(rows_of_each(store, store.events().list(filter)), store.events().count(filter)); });
    Json events = Json::array();
    for (const auto& rows : page) {
        events.push_back(served_document(store, versions, rows));
    }
    if (request.route->pattern.ends_with(".geojson")) {
        respond->send(content_response(request, Content("events.geojson", events_geojson(events)), "no-cache"));
        return;
    }
    if (request.route->pattern.ends_with(".atom")) {
        respond->send(
            content_response(request, Content("events.atom", events_atom(events, origin_of(request))), "no-store"));
        return;
    }
    respond->send(json_response(
        request,
        {{"total", total}, {"limit", filter.limit}, {"offset", filter.offset}, {"events", std::move(events)}}));
}

void get_event(const Request& request, const Respond& respond, Store& store, VersionIndex& versions) {
    const auto rows = store.snapshot([&] { return rows_of(store, own_event(store, request.path.at("id"))); });
    respond->send(json_response(request, served_document(store, versions, rows)));
}

void get_latest(const Request& request, const Respond& respond, Store& store, VersionIndex& versions,
                const MapReads& maps) {
    const County* county = find_county(query_text(request, "county").value_or(""));
    const auto headline = store.snapshot([&] {
        const auto found = store.events().find(find_headlines(store).event_for(county == nullptr ? "" : county->code));
        if (!found) {
            throw HttpError(404, "There is no event yet");
        }
        return rows_of(store, *found);
    });
    const Json document = served_document(store, versions, headline);
    if (!request.path.contains("product")) {
        allow_only(request, {});
        respond->send(json_response(request, document));
        return;
    }
    Request of_event = request;
    of_event.path["id"] = headline.stored.event.id;
    of_event.path["version"] = "latest";
    get_product(of_event, respond, maps);
}

void get_solutions(const Request& request, const Respond& respond, Store& store, const Settings& settings) {
    const Json solutions = store.snapshot([&] {
        Json document{{"solutions", Json::array()}};
        const Event event = requested_event(store, request).event;
        auto members = earthquake_of(store.solutions().of_event(event.id), settings.intake).members;
        std::set<std::string> merged;
        for (const auto& member : members) {
            if (member.is_merged_in) {
                merged.insert(member.decision.event.id);
            }
        }
        document["merged"] = merged;
        std::erase_if(members, std::mem_fn(&Member::is_direct));
        const Member best = members.empty() ? Member() : members.front();
        std::ranges::stable_sort(members, {}, &Member::arrival);
        for (const auto& member : members) {
            document["solutions"].push_back(
                {{"source", member.source},
                 {"agency", member.agency},
                 {"source_id", member.full_id()},
                 {"preferred", member.entry == best.entry && best.stands()},
                 {"withdrawn", !member.stands() || (member.is_typed_other && !best.is_typed_other)},
                 {"updated", format_time(member.updated.value_or(member.received))},
                 {"origin", to_json(member.origin)}});
        }
        const auto twin = find_twin(store, settings.intake, event);
        document["twin"] = twin ? Json(twin->event.id) : Json();
        return document;
    });
    respond->send(json_response(request, solutions));
}

void list_unused_observations(const Request& request, const Respond& respond, Store& store) {
    allow_only(request, {"event", "limit", "offset"});
    const auto event = query_text(request, "event");
    const auto limit = static_cast<std::size_t>(query_integer(request, "limit", 1, 1000).value_or(100));
    const auto offset = static_cast<std::size_t>(query_integer(request, "offset", 0, 100'000'000).value_or(0));
    const auto facts = store.snapshot(
        [&] { return store.observations().unused_in(event ? existing_event(store, *event).event.id : ""); });
    Json list = Json::array();
    for (auto i = offset; i < std::min(facts.size(), offset + limit); ++i) {
        list.push_back({{"state", event ? "replaced" : "waiting"},
                        {"sender", facts[i].sender.name},
                        {facts[i].list == "stations" ? "station" : "report", Json::parse(facts[i].document)}});
    }
    respond->send(json_response(request, {{"total", facts.size()}, {"observations", std::move(list)}}));
}

void get_observations(const Request& request, const Respond& respond, Store& store) {
    const auto records =
        store.snapshot([&] { return store.observations().records_of(requested_event(store, request).event.id); });
    respond->send(json_response(request, to_json(records.parsed())));
}

}  // namespace vshake
