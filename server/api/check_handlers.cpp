#include <fmt/format.h>

#include <algorithm>

#include "core/base/input_error.hpp"
#include "core/base/json.hpp"
#include "core/base/text.hpp"
#include "core/domain/aftershocks.hpp"
#include "core/formats/geojson_features.hpp"
#include "core/formats/json_fields.hpp"
#include "grid/impact/place_search.hpp"
#include "grid/products/print/situation_pdf.hpp"
#include "server/api/handlers.hpp"
#include "server/api/lane_work.hpp"
#include "server/api/lookup.hpp"
#include "server/api/map_reads.hpp"
#include "server/api/write_reply.hpp"
#include "server/base/backoff.hpp"
#include "server/events/field_checks.hpp"
#include "server/events/reported_damage.hpp"
#include "server/http/content.hpp"
#include "server/http/target.hpp"

namespace vshake {
namespace {

constexpr double max_check_age_s = 365 * 86400;

/// A check at the wrong place could hide a disaster, so a name that is only similar is offered, and never taken.
[[noreturn]] void refuse_unknown_place(const Region& region, const County& county, const std::string& name) {
    const Region narrowed = only_county(region, county);
    std::vector<std::string> similar;
    for (const Place* place : PlaceSearch(narrowed.places).find(shortened(name), 5)) {
        similar.push_back(place->name);
    }
    throw InputError("place",
                     fmt::format("is {}, and {} has no such town or commune; {}", in_quotes(name), county.name,
                                 similar.empty() ? "places.json lists them" : "similar: " + joined(similar, ", ")));
}

const Place& place_to_check(JsonFields& fields, const Region& region, const PlaceIndex& places) {
    const std::string siruta = fields.spelling("siruta");
    const auto county = fields.optional_text("county");
    const auto name = fields.optional_text("place");
    const auto lon = fields.optional_number("lon");
    const auto lat = fields.optional_number("lat");
    if (const Place* coded = places.with_siruta(siruta)) {
        const County& its_own = *county_of(*coded);
        const bool is_other_name =
            name && !(lon && lat) && std::ranges::count(places.named(its_own, *name), coded) == 0;
        if (is_other_name || (county && &required_county("county", *county) != &its_own)) {
            throw InputError(
                "siruta", fmt::format("is that of {} ({}), which is not the place named", coded->name, its_own.code));
        }
        return *coded;
    }
    if (!siruta.empty() && !name) {
        throw InputError(
            "siruta", "is " + in_quotes(siruta) + ", which no place in this server's list has; give county and place");
    }
    const County& its_county = required_county("county", fields.text("county"));
    const auto namesakes = places.named(its_county, fields.text("place"));
    if (namesakes.empty()) {
        refuse_unknown_place(region, its_county, fields.text("place"));
    }
    if (namesakes.size() > 1 && !(lon && lat)) {
        throw InputError("place",
                         fmt::format("{} has {} places of that name; add the siruta, or the lon and lat, of one",
                                     its_county.name, namesakes.size()));
    }
    return *std::ranges::min(namesakes, {}, [&](const Place* one) {
        return std::hypot(one->location.lon - lon.value_or(0), one->location.lat - lat.value_or(0));
    });
}

/// Empty for the whole country.
std::string requested_county_code(const Request& request) {
    allow_only(request, {"county"});
    const auto county = query_text(request, "county");
    return county ? std::string(required_county("county", *county).code) : "";
}

std::vector<Aftershock> aftershocks_of(Store& store, const Event& main_shock, const std::string& county_code,
                                       const PlaceIndex& places) {
    std::vector<Aftershock> aftershocks;
    for (const auto& stored : store.events().standing_between(main_shock.time, main_shock.time + aftershock_period)) {
        // A later and larger earthquake is no aftershock, but the next shift must know of it all the more.
        if (main_shock.kind != EventKind::actual || stored.event.id == main_shock.id ||
            !is_in_aftershock_zone(stored.event, main_shock)) {
            continue;
        }
        const auto latest = store.versions().latest(stored.event.id);
        const Json digest = latest ? Json::parse(latest->digest) : Json();
        const std::string level = county_code.empty()
                                      ? text_of(member_of(digest, "verdict"), "level")
                                      : text_of(member_of(digest, "county_levels"), county_code.c_str());
        aftershocks.push_back({stored.event, level.empty() ? std::nullopt : std::optional(level_named(level)),
                               standing_checks(store.checks().of_event(stored.event.id, county_code), places).size()});
    }
    return aftershocks;
}

/// Reads the checks, and the public's reports of damage that no check has answered.
FieldSituation situation_of(Store& store, const std::string& event_id, const std::string& county_code,
                            const PlaceIndex& places) {
    FieldSituation situation{store.now(), standing_checks(store.checks().of_event(event_id, county_code), places)};
    situation.unconfirmed = unconfirmed_damage(store, places, event_id, county_code, situation.checks);
    return situation;
}

void answer_situation_report(const Request& request, const Respond& respond, Store& store, const MapReads& maps) {
    const std::string county_code = requested_county_code(request);
    const StoredEvent stored = requested_event(store, request);
    const std::string& id = stored.event.id;
    const auto latest = maps.versions.latest(id);
    if (!latest) {
        throw HttpError(404, fmt::format("There is no map of {}; its map_state says why", in_quotes(id)));
    }
    const auto map = maps.shelf.map(latest->id);
    const auto whole = maps.shelf.region_of(latest->id);
    const PlaceIndex places(whole->places);
    auto checked = store.snapshot([&] {
        const bool is_same = requested_event(store, request).event.id == id;
        return is_same ? std::optional(situation_of(store, id, county_code, places)) : std::nullopt;
    });
    if (!checked) {
        // A merge or a split came while the map was loading, so the checks now belong to another event's map.
        answer_situation_report(request, respond, store, maps);
        return;
    }
    FieldSituation& situation = *checked;
    situation.aftershocks = aftershocks_of(store, map->label().event, county_code, places);
    situation.is_map_outdated = !stored.map_problem.empty();
    situation.shows_notes = request.caller.has_value();
    const Language language = request.route->pattern.ends_with("-en.pdf") ? Language::english : Language::romanian;
    const std::string pdf =
        county_code.empty()
            ? make_situation_pdf(*map, *whole, situation, language)
            : make_situation_pdf(*map, mapped_county(*map, *whole, *find_county(county_code)), situation, language);
    respond->send(content_response(request, Content("situation.pdf", pdf), "no-store"));
}

}  // namespace

void post_check(const Request& request, const Respond& respond, Store& store, const Settings& settings,
                const Region& region, const PlaceIndex& places, const WriteReplies& replies) {
    check_write_query(request);
    const TokenHolder& caller = request.caller.value();
    NewCheck check{.by = caller.name};
    read_body(request, [&](JsonFields& fields) {
        check.place = name_of(place_to_check(fields, region, places));
        check.word = fields.text("state");
        // A phone's keyboard may break a note into lines.
        std::string note = fields.optional_text("note").value_or("");
        std::ranges::replace_if(
            note, [](char byte) { return byte == '\n' || byte == '\r' || byte == '\t'; }, ' ');
        check.note = trimmed(note);
        check.age =
            from_seconds(require_within("age_s", fields.optional_number("age_s").value_or(0), 0, max_check_age_s));
    });
    if (!caller.counties.empty() && std::ranges::count(caller.counties, check.place.county_code) == 0) {
        throw HttpError(403, fmt::format("county: this token checks only {}, and {} is in {}",
                                         joined(caller.counties, ", "), check.place.name, check.place.county_code));
    }
    if (!settings.map.grid.pixel_bounds().contains(check.place.location)) {
        throw InputError("place", "lies outside this server's maps");
    }
    const auto [receipt, standing] = submit_check(store, places, request.path.at("id"), check);
    replies.send(request, respond, {receipt}, {{"check", check_document(standing, true)}});
}

void list_checks(const Request& request, const Respond& respond, Store& store, const PlaceIndex& places) {
    const std::string county_code = requested_county_code(request);
    const auto [id, situation] = store.snapshot([&] {
        const std::string event_id = requested_event(store, request).event.id;
        return std::pair(event_id, situation_of(store, event_id, county_code, places));
    });
    Json json{{"event_id", id}, {"checks", Json::array()}, {"unconfirmed", Json::array()}};
    for (const auto& check : situation.checks) {
        json["checks"].push_back(check_document(check, request.caller.has_value()));
    }
    for (const auto& place : situation.unconfirmed) {
        json["unconfirmed"].push_back(to_json(place));
    }
    respond->send(json_response(request, json));
}

void get_situation_report(const Request& request, const Respond& respond, Store& store, const MapReads& maps) {
    // The report is drawn for each request. Anonymous requests get a slower lane, so that they delay neither an
    // officer's report nor the bulletins.
    const QueuePlace place =
        request.caller ? QueuePlace{maps.lanes.latest_products, Urgency::high} : QueuePlace{maps.lanes.old_products};
    run_in_lane(place, respond,
                [request, respond, &store, maps] { answer_situation_report(request, respond, store, maps); });
}

}  // namespace vshake
