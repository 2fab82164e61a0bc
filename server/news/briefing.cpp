#include "server/news/briefing.hpp"

#include <algorithm>
#include <functional>
#include <map>
#include <optional>
#include <set>

#include "core/base/json.hpp"
#include "core/base/text.hpp"
#include "core/formats/geojson_features.hpp"
#include "core/formats/values.hpp"
#include "grid/impact/counties.hpp"
#include "grid/products/inspection_list.hpp"

namespace vshake {
namespace {

constexpr std::size_t counties_followed = 3;

Json first_places_json(const std::vector<ShakenPlace>& places) {
    Json list = Json::array();
    for (const auto& shaken : head_of_priority_list(places)) {
        list.push_back(to_json(name_in_verdict(*shaken.place)));
        list.back()["priority"] = shaken.priority;
    }
    return list;
}

std::vector<std::string_view> first_counties(const Impact& impact) {
    std::vector<std::string_view> codes;
    for (const auto& county : first_by_priority(impact.counties, impact.counties.size())) {
        if (county.in_romania != nullptr && codes.size() < counties_followed) {
            codes.push_back(county.in_romania->code);
        }
    }
    return codes;
}

Json shaken_facilities_json(const ShakeMap& map, const Region& region, const std::vector<Facility>& facilities,
                            const std::vector<SubscriberSettings>& subscribers) {
    std::set<std::string> named;
    for (const auto& subscriber : subscribers) {
        std::ranges::transform(subscriber.facilities, std::inserter(named, named.end()), simplified);
    }
    const auto field_of = [&](Quantity quantity) -> const Field& { return map.field_without_public(quantity); };
    std::multimap<double, const Facility*, std::greater<>> by_chance;
    for (const auto& facility : facilities) {
        if (named.contains(simplified(facility.id)) || named.contains(simplified(facility.type))) {
            if (const double chance = chance_past_threshold(map.lattice(), field_of, facility); chance >= 0.5) {
                by_chance.emplace(chance, &facility);
            }
        }
    }
    Json list = Json::array();
    for (const auto& [chance, facility] : by_chance) {
        const County* county = county_at(region, facility->location);
        list.push_back({{"id", facility->id},
                        {"name", facility->name},
                        {"type", facility->type},
                        {"county", county == nullptr ? "" : county->code},
                        {"probability", rounded(chance, 2)}});
    }
    return list;
}

/// An id names its facility anywhere. A type names those in the subscriber's counties, and those in no known county.
bool is_named_by(const SubscriberSettings& subscriber, const std::string& id, const std::string& type,
                 const std::string& county_code) {
    const bool is_in_reach =
        subscriber.counties.empty() || county_code.empty() || std::ranges::count(subscriber.counties, county_code) > 0;
    return std::ranges::any_of(subscriber.facilities, [&](const std::string& name) {
        return simplified(name) == simplified(id) || (is_in_reach && simplified(name) == simplified(type));
    });
}

/// For each of the subscriber's counties that is at the situation's level, gives the place where a team found that
/// level.
std::vector<BilingualText> places_of_findings(const Json& briefing, const Situation& situation) {
    std::vector<BilingualText> names;
    for (const auto& code : situation.counties.empty() ? std::vector<std::string>{""} : situation.counties) {
        if (code.empty() || situation.county_levels.at(code) == situation.level) {
            if (const Json& name = member_of(member_of(briefing, "found_at"), code.c_str()); !name.is_null()) {
                names.push_back(bilingual_text_from_json(name));
            }
        }
    }
    return names;
}

}  // namespace

std::vector<std::string> unknown_facility_names(const std::vector<SubscriberSettings>& subscribers,
                                                const std::vector<Facility>& facilities) {
    std::set<std::string> known;
    for (const auto& facility : facilities) {
        known.insert({simplified(facility.id), simplified(facility.type)});
    }
    std::vector<std::string> sentences;
    for (const auto& subscriber : subscribers) {
        for (const auto& name : subscriber.facilities) {
            if (!known.contains(simplified(name))) {
                sentences.push_back(subscriber.title() + " names " + in_quotes(name) +
                                    ", which is no facility's id or type");
            }
        }
    }
    return sentences;
}

Json make_briefing(const ShakeMap& map, const Impact& shown, const Region& region,
                   const std::vector<Facility>& facilities, const std::vector<SubscriberSettings>& subscribers) {
    const auto without_public = map.intensity_without_public
                                    ? std::optional(assess_impact(map.lattice(), *map.intensity_without_public,
                                                                  region.places, map.fit.inputs.checks))
                                    : std::nullopt;
    const Impact& impact = without_public ? *without_public : shown;
    Json first_places = Json::object();
    Json found_at = Json::object();
    const auto add = [&](const std::string& code, const std::vector<ShakenPlace>& places) {
        first_places[code] = first_places_json(places);
        if (map.verdict_basis && !map.fit.inputs.checks.empty()) {
            if (const auto name = verdict_of(places, *map.verdict_basis).found_at) {
                found_at[code] = to_json(*name);
            }
        }
    };
    add("", impact.places);
    for (const auto& county : impact.counties) {
        if (county.in_romania != nullptr) {
            add(std::string(county.in_romania->code), county.places);
        }
    }
    return {{"first_places", std::move(first_places)},
            {"found_at", std::move(found_at)},
            {"first_counties", first_counties(impact)},
            {"facilities", shaken_facilities_json(map, region, facilities, subscribers)}};
}

void add_briefing(const Json& briefing, const SubscriberSettings& subscriber, Situation& situation) {
    for (const auto& one : briefing.at("facilities")) {
        if (is_named_by(subscriber, one.at("id"), one.at("type"), one.at("county"))) {
            situation.facilities.push_back({one.at("id"), one.at("name"), one.at("type"), one.at("probability")});
        }
    }
    // Where no damage is expected, or the map is in doubt, nobody should be sent anywhere.
    if (situation.level == DamageLevel::none || situation.observed_level || subscriber.follows_facilities_alone()) {
        return;
    }
    situation.first_places = places_of_findings(briefing, situation);
    situation.is_found = !situation.first_places.empty();
    std::map<int, BilingualText> by_priority;
    for (const auto& code : situation.counties.empty() ? std::vector<std::string>{""} : situation.counties) {
        for (const auto& place : member_of(briefing.at("first_places"), code.c_str())) {
            by_priority[place.at("priority")] = bilingual_text_from_json(place);
        }
    }
    for (const auto& place : by_priority) {
        if (!situation.is_found && situation.first_places.size() < places_in_verdict) {
            situation.first_places.push_back(place.second);
        }
    }
    for (const std::string code : situation.counties.empty() ? briefing.at("first_counties") : Json::array()) {
        if (situation.county_levels.at(code) != DamageLevel::none) {
            situation.followed_counties.push_back(code);
        }
    }
}

}  // namespace vshake
