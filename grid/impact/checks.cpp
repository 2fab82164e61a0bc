#include "grid/impact/checks.hpp"

#include <algorithm>
#include <map>
#include <tuple>

#include "core/base/json.hpp"

namespace vshake {

std::string_view CheckState::name() const {
    if (awaits_team) {
        return "team_sent";
    }
    return finding ? name_of(*finding) : "";
}

std::vector<StandingCheck> standing_checks(std::vector<CheckFact> facts, const PlaceIndex& places) {
    // If two checks have the same time, the graver one counts.
    const auto order = [](const CheckFact& fact) {
        const auto gravity =
            fact.word == "withdrawn" ? -1 : std::ranges::find(check_words, fact.word) - check_words.begin();
        return std::tuple(fact.time, gravity, std::string_view(fact.by));
    };
    std::ranges::sort(facts, {}, order);
    std::map<std::tuple<std::string, std::string, double, double>, StandingCheck> by_place;
    for (const auto& fact : facts) {
        const PlaceName place = places.current(fact.place);
        StandingCheck& check = by_place[{place.county_code, place.name, place.location.lon, place.location.lat}];
        if (fact.word == "team_sent") {
            const std::string of_finding = check.state.finding ? check.note.substr(0, check.note.find('\n')) : "";
            check = {{place, {check.state.finding, true}}, fact.time, fact.by, of_finding};
            check.note.append(check.state.finding && !fact.note.empty() ? "\n" : "").append(fact.note);
        } else if (fact.word == "withdrawn") {
            check = {};
        } else {
            check = {{place, {level_named(fact.word)}}, fact.time, fact.by, fact.note};
        }
    }
    std::vector<StandingCheck> checks;
    for (auto& entry : by_place) {
        if (StandingCheck& check = entry.second; check.state.is_checked()) {
            check.note.erase(0, check.note.find_first_not_of('\n'));
            checks.push_back(std::move(check));
        }
    }
    return checks;
}

Json to_json(const ReportedPlace& reported) {
    Json json = to_json(reported.place);
    json["reports"] = reported.reports;
    return json;
}

Json to_json(const Check& check) {
    Json json = to_json(check.place);
    json["state"] = check.state.is_checked() ? Json(check.state.name()) : Json();
    json["finding"] = check.state.finding ? Json(name_of(*check.state.finding)) : Json();
    return json;
}

Json to_json(const std::vector<Check>& checks) {
    Json list = Json::array();
    for (const auto& check : checks) {
        list.push_back(to_json(check));
    }
    return list;
}

std::vector<Check> checks_from_json(const Json& list) {
    std::vector<Check> checks;
    for (const auto& json : list) {
        const Json& finding = json.at("finding");
        checks.push_back({place_name_from_json(json),
                          {finding.is_null() ? std::nullopt : std::optional(level_named(finding.get<std::string>())),
                           json.at("state") == "team_sent"}});
    }
    return checks;
}

}  // namespace vshake
