#include "server/events/documents.hpp"

#include <algorithm>
#include <map>

#include "core/base/json.hpp"
#include "core/base/text.hpp"
#include "core/domain/warning.hpp"
#include "core/formats/event_json.hpp"
#include "core/formats/geojson_features.hpp"

namespace vshake {

std::string event_url(const std::string& event_id) {
    return "/api/v1/events/" + event_id;
}

std::string version_url(const std::string& event_id, int number) {
    return event_url(event_id) + "/maps/" + std::to_string(number);
}

std::string page_link(const std::string& public_url, const std::string& event_id,
                      const std::vector<std::string>& counties) {
    std::vector<std::string> view;
    if (!event_id.empty()) {
        view.push_back("event=" + event_id);
    }
    if (counties.size() == 1) {
        view.push_back("county=" + counties.front());
    }
    return public_url.empty() ? "" : public_url + (view.empty() ? "/" : "/#" + joined(view, "&"));
}

Json version_document(const StoredVersion& version) {
    Json json;
    json["version"] = version.number;
    json["created"] = format_time(version.created);
    json["status"] = name_of(version.status);
    json["url"] = version_url(version.event_id, version.number);
    json["pruned"] = version.is_pruned;
    json.update(Json::parse(version.digest));
    if (json.contains("change_details")) {
        json["changes"] = Json::array();
        for (const auto& change : messages_from_json(json["change_details"])) {
            json["changes"].push_back(change.message);
        }
    } else {  // schema 1 stored only the English texts
        std::vector<Message> changes;
        for (const auto& text : json["changes"]) {
            changes.push_back(recognise(MessageKind::change, text.get<std::string>(), "other_change"));
        }
        json["change_details"] = to_json(changes);
    }
    return json;
}

Json alert_basis_of(const Json& version) {
    const Json& summary = version.at("summary");
    return version.value("alert_basis", Json{{"max_intensity", summary.at("max_intensity")},
                                             {"max_degree", summary.at("max_degree")},
                                             {"county_intensities", member_of(version, "county_intensities")}});
}

std::vector<EventRows> rows_of_each(Store& store, const std::vector<StoredEvent>& events) {
    std::vector<std::string> ids;
    std::ranges::transform(events, std::back_inserter(ids), [](const StoredEvent& stored) { return stored.event.id; });
    auto aliases = store.events().aliases_of_each(ids);
    std::map<std::string, std::optional<StoredVersion>> latest;
    for (const auto& version : store.versions().latest_of_each(ids)) {
        latest[version.event_id] = version;
    }
    std::vector<EventRows> rows;
    std::ranges::transform(events, std::back_inserter(rows), [&](const StoredEvent& stored) {
        return EventRows{stored, std::move(aliases[stored.event.id]), std::move(latest[stored.event.id])};
    });
    return rows;
}

EventRows rows_of(Store& store, const StoredEvent& stored) {
    return rows_of_each(store, {stored}).front();
}

Json event_document(const Store& store, const EventRows& rows) {
    const auto& [stored, aliases, latest] = rows;
    Json json = to_json(stored.event);
    json["url"] = event_url(stored.event.id);
    json["aliases"] = aliases;
    json["status"] = name_of(stored.status);
    json["superseded_by"] = stored.superseded_by.empty() ? Json() : Json(stored.superseded_by);
    json["updated"] = format_time(stored.changed_at);
    json["map_state"] = name_of(stored.map_state);
    json["map_problem"] = stored.map_problem.empty() ? Json() : Json(stored.map_problem);
    json["map_problem_details"] =
        stored.map_problem.empty()
            ? Json()
            : in_both_languages(recognise(MessageKind::problem, stored.map_problem, "build_failed"));
    const auto where = store.where(stored.event.hypocentre.location);
    json["where"] = where ? in_both_languages(*where) : Json();
    json["latest_map"] = latest ? version_document(*latest) : Json();
    return json;
}

MapLabel label_of_document(const Json& event, Language language) {
    MapLabel label{.event = {text_of(event, "id"),
                             parse_time("time", text_of(event, "time")),
                             {{event.at("lon"), event.at("lat")}, event.at("depth_km")}},
                   .status = parse_map_status(text_of(event, "status"))};
    label.event.kind = parse_event_kind(text_of(event, "kind"));
    if (event.at("magnitude").is_number()) {
        label.event.magnitude = event.at("magnitude").get<double>();
    }
    label.event.place =
        member_of(event, "where").is_null() ? text_of(event, "place") : text_in_language(event.at("where"), language);
    if (const Json& map = event.at("latest_map"); !map.is_null()) {
        label.version = map.at("version");
        label.warnings = messages_from_json(map.at("warnings"));
    }
    return label;
}

std::string text_in_language(const Json& message, Language language) {
    return text_of(message, language == Language::romanian ? "message_ro" : "message");
}

void add_notice(Store& store, const std::string& type, const std::string& event_id) {
    store.notices().add(type, to_text(event_document(store, rows_of(store, store.events().find(event_id).value()))));
}

}  // namespace vshake
