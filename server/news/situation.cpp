#include "server/news/situation.hpp"

#include "core/base/json.hpp"
#include "core/domain/quantity.hpp"
#include "core/formats/geojson_features.hpp"

namespace vshake {
namespace {

Json name_or_null(std::optional<DamageLevel> level) {
    return level ? Json(name_of(*level)) : Json();
}

std::optional<DamageLevel> optional_level(const Json& name) {
    return name.is_null() ? std::nullopt : std::optional(level_named(name.get<std::string>()));
}

Situation with_origin_in(const Json& json) {
    Situation situation;
    situation.event.hypocentre = {{json.at("lon"), json.at("lat")}, json.at("depth_km")};
    if (json.at("magnitude").is_number()) {
        situation.event.magnitude = json.at("magnitude").get<double>();
    }
    situation.is_cancelled = json.at("cancelled");
    situation.is_growing = json.value("growing", false);
    situation.intensity = json.at("max_intensity");
    return situation;
}

/// Its list `same` has the kind, whether the event was unmapped, the status, the degree, whether there were
/// observations, and a last entry if a verdict was unconfirmed.
Situation from_earlier_release(const Json& json) {
    Situation situation = with_origin_in(json);
    const Json& same = json.at("same");
    situation.event.kind = parse_event_kind(same.at(0).get<std::string>());
    situation.is_unmapped = same.at(1);
    situation.status = parse_map_status(same.at(2).get<std::string>());
    situation.degree = same.at(3);
    situation.has_observations = same.at(4);
    situation.level = presumed_level(situation.degree);
    if (same.size() > 5) {
        situation.observed_level = DamageLevel::none;
    }
    return situation;
}

}  // namespace

DamageLevel presumed_level(double intensity) {
    return degree_of(intensity) == 5 ? DamageLevel::slight : level_at(intensity);
}

Json to_json(const Situation& situation) {
    const Event& event = situation.event;
    Json json{{"event_id", event.id},
              {"event_kind", name_of(event.kind)},
              {"time", format_time(event.time)},
              {"magnitude", or_null(event.magnitude)},
              {"lon", event.hypocentre.location.lon},
              {"lat", event.hypocentre.location.lat},
              {"depth_km", event.hypocentre.depth_km},
              {"status", name_of(situation.status)},
              {"cancelled", situation.is_cancelled},
              {"unmapped", situation.is_unmapped},
              {"growing", situation.is_growing},
              {"has_observations", situation.has_observations},
              {"has_findings", situation.has_findings},
              {"counties", situation.counties},
              {"level", name_of(situation.level)},
              {"observed_level", name_or_null(situation.observed_level)},
              {"found", situation.is_found},
              {"level_in_romania", name_or_null(situation.level_in_romania)},
              {"max_intensity", situation.intensity},
              {"max_degree", situation.degree},
              {"first_places", Json::array()},
              {"county_levels", Json::object()},
              {"facilities", Json::array()}};
    for (const auto& name : situation.first_places) {
        json["first_places"].push_back({{"name", name.english}, {"name_ro", name.romanian}});
    }
    for (const auto& code : situation.followed_counties) {
        json["county_levels"][code] = name_of(situation.county_levels.at(code));
    }
    for (const auto& one : situation.facilities) {
        json["facilities"].push_back(
            {{"id", one.id}, {"name", one.name}, {"type", one.type}, {"probability", one.probability}});
    }
    return json;
}

Situation situation_from_json(const Json& json) {
    if (json.contains("same")) {
        return from_earlier_release(json);
    }
    Situation situation = with_origin_in(json);
    situation.event.id = text_of(json, "event_id");
    situation.event.kind = parse_event_kind(text_of(json, "event_kind"));
    situation.event.time = parse_time("time", text_of(json, "time"));
    situation.status = parse_map_status(text_of(json, "status"));
    situation.is_unmapped = json.at("unmapped");
    situation.has_observations = json.at("has_observations");
    json.at("counties").get_to(situation.counties);
    situation.level = level_named(text_of(json, "level"));
    situation.observed_level = optional_level(json.at("observed_level"));
    situation.level_in_romania = optional_level(member_of(json, "level_in_romania"));
    situation.has_findings = json.value("has_findings", false);
    situation.is_found = json.value("found", false);
    situation.degree = json.at("max_degree");
    for (const auto& place : json.at("first_places")) {
        situation.first_places.push_back({place.at("name_ro"), place.at("name")});
    }
    for (const auto& county : json.at("county_levels").items()) {
        situation.followed_counties.push_back(county.key());
        situation.county_levels[county.key()] = level_named(county.value().get<std::string>());
    }
    for (const auto& one : json.at("facilities")) {
        situation.facilities.push_back({one.at("id"), one.at("name"), one.at("type"), one.at("probability")});
    }
    return situation;
}

}  // namespace vshake
