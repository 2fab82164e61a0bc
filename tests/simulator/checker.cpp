#include "tests/simulator/checker.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "core/domain/geodesy.hpp"
#include "core/formats/geojson_features.hpp"
#include "tests/simulator/last_messages.hpp"

namespace vshake::simulator {
namespace {

double seconds_apart(UtcTime one, UtcTime other) {
    return std::abs(std::chrono::duration<double>(one - other).count());
}

const SeenEvent* event_holding(const View& view, const Event& solution) {
    const auto found = std::ranges::find_if(
        view.events, [&](const SeenEvent& seen) { return seen.solutions.contains(solution_name(solution)); });
    return found == view.events.end() ? nullptr : &*found;
}

bool shares_any(const std::set<std::size_t>& some, const std::set<std::size_t>& others) {
    return std::ranges::any_of(some, [&](std::size_t one) { return others.contains(one); });
}

std::ptrdiff_t rank_of_level(std::string_view level) {
    constexpr std::array<std::string_view, 4> levels{"none", "slight", "damage", "heavy"};
    return std::ranges::find(levels, level) - levels.begin();
}

}  // namespace

const SeenEvent* event_named(const View& view, const std::string& id) {
    const auto found = std::ranges::find_if(view.events, [&](const SeenEvent& seen) { return seen.ids.contains(id); });
    if (found == view.events.end()) {
        return nullptr;
    }
    return found->superseded_by.empty() ? &*found : event_named(view, found->superseded_by);
}

void Checker::note(const Step& step) {
    if (const auto* listing = std::get_if<Listing>(&step.action)) {
        standing_[listing->entry] = *listing;
        if (listing->note.is_withdrawn) {
            standing_.erase(listing->entry);
            denied_.insert(listing->quake);
            deleted_ids_.insert(listing->origin.id);
        }
        if (!listing->agrees) {
            rough_.insert(listing->quake);
        }
        for (const auto& station : listing->stations) {
            observations_[listing->entry + key_of(station)] = {station, "", listing->entry};
        }
    } else if (const auto* peaks = std::get_if<Peaks>(&step.action)) {
        for (const auto& station : peaks->stations) {
            const std::string address = peaks->id.empty() ? format_time(station.time.value_or(UtcTime())) : peaks->id;
            observations_[step.sender + address + key_of(station)] = {station, peaks->id, "", peaks->are_records};
        }
    } else if (const auto* form = std::get_if<FeltForm>(&step.action)) {
        forms_.push_back(*form);
    } else if (const auto* check = std::get_if<FieldCheck>(&step.action)) {
        field_checks_.emplace(check->made, *check);
    } else if (const auto* operation = std::get_if<Operation>(&step.action)) {
        operated_.insert(operation->quake);
        if (operation->kind == Operation::Kind::cancel) {
            denied_.insert(operation->quake);
        }
    }
}

void Checker::check(const View& view) {
    check_observations(view);
    check_large_solutions(view);
    std::set<std::set<std::size_t>> clusters;
    for (const auto& quake : night_.quakes) {
        clusters.insert(neighbours_at(quake.time));
    }
    for (const auto& cluster : clusters) {
        check_identities(view, cluster);
    }
    check_versions(view);
    check_verdicts(view);
    check_messages(view);
    check_field_checks(view);
}

bool Checker::is_deleted_copy(const Listing& listing) const {
    return night_.agencies[listing.agency].route == Route::folder && deleted_ids_.contains(listing.origin.id);
}

std::set<std::size_t> Checker::neighbours_at(UtcTime time) const {
    std::set<std::size_t> found;
    for (std::vector<UtcTime> times{time}; !times.empty();) {
        const UtcTime next = times.back();
        times.pop_back();
        for (std::size_t i = 0; i < night_.quakes.size(); ++i) {
            if (seconds_apart(night_.quakes[i].time, next) < 60 && found.insert(i).second) {
                times.push_back(night_.quakes[i].time);
            }
        }
    }
    return found;
}

void Checker::check_observations(const View& view) const {
    for (const auto& observation : observations_) {
        const Observation& sent = observation.second;
        const std::string& name = sent.station.name;
        const auto uses = [&](const SeenEvent& seen) {
            return seen.is_live && std::ranges::count(seen.stations, name, &Station::name) > 0;
        };
        const auto has_that_station = [&](const SeenEvent& seen) {
            return std::ranges::any_of(seen.stations,
                                       [&](const Station& station) { return key_of(station) == key_of(sent.station); });
        };
        const auto listed = view.unused.find(name);
        const std::string state = listed == view.unused.end() ? "" : listed->second;
        const auto users = std::ranges::count_if(view.events, uses);
        const SeenEvent* addressed =
            sent.entry.empty() ? event_named(view, sent.id) : event_holding(view, standing_.at(sent.entry).origin);
        if (addressed != nullptr && addressed->is_live && users > 0 && !uses(*addressed)) {
            throw Violation{"2: an observation is in another earthquake than it was sent to", name};
        }
        if (addressed != nullptr && addressed->is_live && !has_that_station(*addressed) && !sent.is_record) {
            throw Violation{"2: an earthquake lacks a station that was sent to it", name};
        }
        if (users + (state.empty() ? 0 : 1) != 1) {
            throw Violation{"2: an observation is lost, or is in two places", name};
        }
        if (state == "replaced" && std::ranges::none_of(view.events, has_that_station)) {
            throw Violation{"2: an observation is replaced by nothing", name};
        }
    }
}

void Checker::check_large_solutions(const View& view) const {
    for (const auto& entry : standing_) {
        const Event& solution = entry.second.origin;
        const double magnitude = solution.magnitude.value_or(0);
        const auto reflects = [&](const SeenEvent& seen) {
            return seen.is_live && !seen.has_failed && seen.origin.magnitude.value_or(0) > magnitude - 0.99 &&
                   seconds_apart(seen.origin.time, solution.time) < 60 &&
                   geodesic_km(seen.origin.hypocentre.location, solution.hypocentre.location) < 150;
        };
        const SeenEvent* holder = event_holding(view, solution);
        const auto is_in_alarm = [&](const std::string& id) {
            return std::ranges::any_of(std::array{" " + id + ",", "(" + id + ")"}, [&](const std::string& words) {
                return view.alarms.find(words) != std::string::npos;
            });
        };
        // An earthquake has one alarm, which may name any of its ids or solutions.
        const auto is_named = [&](const std::string& name) { return is_in_alarm(name.substr(0, name.find(' '))); };
        if (magnitude < 5 || is_deleted_copy(entry.second) || (holder != nullptr && reflects(*holder)) ||
            is_in_alarm(solution.id) ||
            (holder != nullptr &&
             (std::ranges::any_of(holder->ids, is_named) || std::ranges::any_of(holder->solutions, is_named)))) {
            continue;
        }
        throw Violation{holder != nullptr && holder->is_live ? "3: a large solution's map is far off, with no alarm"
                                                             : "3: a large solution has no live map, and no alarm",
                        solution.id};
    }
}

void Checker::check_identities(const View& view, const std::set<std::size_t>& neighbours) {
    std::map<std::size_t, std::vector<const Listing*>> by_quake;
    std::map<std::size_t, std::set<std::size_t>> by_agency;
    for (const auto& [entry, listing] : standing_) {
        if (neighbours.contains(listing.quake) && !is_deleted_copy(listing)) {
            if (!listing.agrees) {
                return;
            }
            by_quake[listing.quake].push_back(&listing);
            if (!listing.note.may_be_duplicate) {
                by_agency[listing.agency].insert(listing.quake);
            }
        }
    }
    // Only an agency that lists them all can tell earthquakes apart that are seconds from each other.
    const auto lists_all = [&](const auto& listed) { return listed.second.size() == by_quake.size(); };
    if (shares_any(neighbours, operated_) || (!by_quake.empty() && std::ranges::none_of(by_agency, lists_all))) {
        return;
    }
    std::set<const SeenEvent*> matched;
    for (const auto& [quake, listings] : by_quake) {
        std::set<const SeenEvent*> holders;
        bool is_owed_an_event = false;
        for (const Listing* listing : listings) {
            if (const SeenEvent* holder = event_holding(view, listing->origin); holder != nullptr && holder->is_live) {
                holders.insert(holder);
            }
            is_owed_an_event = is_owed_an_event || listing->origin.magnitude.value_or(9) >= 3.5;
        }
        const std::string id = listings.front()->origin.id;
        if (holders.size() > 1) {
            throw Violation{"4: one earthquake is two events", id};
        }
        if (holders.empty()) {
            if (is_owed_an_event) {
                throw Violation{"4: an earthquake has no live event", id};
            }
            continue;
        }
        if (!matched.insert(*holders.begin()).second) {
            throw Violation{"4: two earthquakes are one event", id};
        }
        const Event& origin = (*holders.begin())->origin;
        const auto rank = [&](const Listing* one) {
            return std::pair(one->note.may_be_duplicate, std::min(one->agency, night_.priority.size()));
        };
        const auto best = rank(std::ranges::min(listings, {}, rank));
        if (std::ranges::none_of(
                listings, [&](const Listing* one) { return rank(one) == best && one->origin.time == origin.time; })) {
            throw Violation{"4: an event lacks its best source's origin", id};
        }
        if (std::ranges::any_of(listings, [](const Listing* one) { return one->origin.magnitude.has_value(); }) &&
            std::abs(origin.magnitude.value_or(0) - night_.quakes[quake].magnitude.value_or(0)) > 0.25) {
            throw Violation{"4: an event has a magnitude that no source stands by", id};
        }
        ++earthquakes_judged_;
    }
    for (const auto& seen : view.events) {
        if (seen.is_live && !matched.contains(&seen) && neighbours_at(seen.origin.time) == neighbours) {
            throw Violation{"4: an event lives that no source stands by", seen.origin.id};
        }
    }
}

void Checker::check_versions(const View& view) {
    std::map<std::string, std::vector<std::string>> versions;
    for (const auto& seen : view.events) {
        versions[seen.origin.id] = seen.versions;
    }
    for (const auto& [id, before] : versions_) {
        if (std::ranges::mismatch(before, versions[id]).in1 != before.end()) {
            throw Violation{"5: a published version has changed", id};
        }
    }
    versions_ = std::move(versions);
}

void Checker::check_verdicts(const View& view) {
    const auto level_of = [](const Json& verdict) { return rank_of_level(text_of(verdict, "level")); };
    for (const auto& seen : view.events) {
        if (!seen.map) {
            continue;
        }
        for (const auto& [county, of_origin] : seen.map->verdicts_of_origin) {
            const Json& verdict = seen.map->verdicts.at(county);
            const std::string where = seen.origin.id + ' ' + county;
            if (seen.map->status == "automatic" && level_of(verdict) < level_of(of_origin) - 1) {
                throw Violation{"6: a verdict is two levels below that of the origin alone", where};
            }
            if (verdict.contains("unconfirmed") &&
                (!seen.map->warns_of_unconfirmed || seen.map->status != "automatic")) {
                throw Violation{"6: a verdict is held up with no warning, or after a review", where};
            }
            has_seen_unconfirmed_ = has_seen_unconfirmed_ || verdict.contains("unconfirmed");
        }
    }
}

void Checker::check_messages(const View& view) {
    for (; messages_checked_ < view.messages.size(); ++messages_checked_) {
        const Delivered& delivered = view.messages[messages_checked_];
        // If an origin has no magnitude, its map takes one from the stations.
        if (const auto& told = delivered.origin_told;
            told &&
            (told->time != delivered.origin_mapped.time || told->hypocentre != delivered.origin_mapped.hypocentre ||
             (told->magnitude && told->magnitude != delivered.origin_mapped.magnitude))) {
            throw Violation{"10: a message gives one origin with another's level", delivered.event_id};
        }
        if (delivered.is_sms || delivered.event_id.empty()) {
            continue;
        }
        const Json message = Json::parse(delivered.body);
        const Json& event = message.at("event");
        const auto neighbours = neighbours_at(parse_time("time", text_of(event, "time")));
        if (message.at("type") == "cancelled" && !shares_any(neighbours, denied_)) {
            throw Violation{"8: a true earthquake is called false", text_of(event, "id")};
        }
        if (message.at("type") == "new" && neighbours.size() == 1 && !shares_any(neighbours, rough_) &&
            !shares_any(neighbours, operated_) && ++first_messages_[*neighbours.begin()] > 1) {
            throw Violation{"8: an earthquake that all agree on is announced twice", text_of(event, "id")};
        }
    }
}

void Checker::check_field_checks(const View& view) {
    const auto finding_in = [](const std::string& state) { return state.substr(state.find(' ') + 1); };
    std::map<const SeenEvent*, std::map<std::string, std::string>> expected;
    for (const auto& [made, check] : field_checks_) {
        const SeenEvent* event = event_named(view, check.id);
        if (event == nullptr) {
            throw Violation{"9: a check is in no event", check.id};
        }
        const std::string county = sites.at(check.town).county;
        std::string& state = expected[event][county];
        state = check.word + ' ' + (check.word == "team_sent" ? finding_in(state) : check.word);
        if (check.word == "withdrawn") {
            expected[event].erase(county);
        }
    }
    for (const auto& seen : view.events) {
        if (seen.superseded_by.empty() && seen.checks != expected[&seen]) {
            throw Violation{"9: a place's state is not that of its latest checks", seen.origin.id};
        }
        if (view.is_busy || !seen.map || seen.has_failed || !seen.superseded_by.empty()) {
            continue;
        }
        if (seen.map->checks != seen.checks) {
            throw Violation{"9: a map lacks a check, or has one too many", seen.origin.id};
        }
        for (const auto& [county, state] : seen.checks) {
            for (const Json& verdict : {seen.map->verdicts.at(county), seen.map->verdicts.at("")}) {
                if (!finding_in(state).empty() &&
                    rank_of_level(text_of(verdict, "level")) < rank_of_level(finding_in(state))) {
                    throw Violation{"9: a verdict is below a finding", seen.origin.id + ' ' + county};
                }
                has_seen_found_ = has_seen_found_ || verdict.at("code") == "found";
            }
        }
    }
}

void Checker::check_felt_answers(const View& view, const std::map<std::string, int>& counts) const {
    std::map<std::string, int> chosen;
    for (const auto& form : forms_) {
        const SeenEvent* event = event_named(view, form.id);
        if (event != nullptr && event->is_live && !event->has_failed && event->origin.magnitude &&
            ++chosen[event->origin.id] > counts.at(event->origin.id)) {
            throw Violation{"2: a felt answer that names its earthquake is not counted", form.id};
        }
    }
}

Outcome outcome_of(const View& view, const std::map<std::string, int>& felt_answers) {
    Outcome outcome;
    for (const auto& seen : view.events) {
        if (!seen.is_live) {
            continue;
        }
        const std::string name = fmt::format("{{{}}}", fmt::join(seen.solutions, ", "));
        const Event& origin = seen.origin;
        std::set<std::string> stations;
        for (const auto& station : seen.stations) {
            stations.insert(station.name);
        }
        for (const auto& [county, state] : seen.checks) {
            stations.insert(fmt::format("({}: {})", county, state));
        }
        outcome.earthquakes.insert(name);
        outcome.origins.insert(fmt::format("{}: {}, M {}, {} E", name, format_time(origin.time),
                                           origin.magnitude.value_or(0), origin.hypocentre.location.lon));
        outcome.observations.insert(fmt::format("{}: {}", name, fmt::join(stations, " ")));
        outcome.felt_answers.insert(fmt::format("{}: {}", name, felt_answers.empty() ? 0 : felt_answers.at(origin.id)));
    }
    return outcome;
}

void note_verdicts(const View& view, std::vector<std::string>& told) {
    for (const auto& seen : view.events) {
        if (seen.map) {
            std::string& line = told.emplace_back(
                fmt::format("{} is {}, mapped as {},", seen.origin.id, seen.map->status, seen.map->magnitude));
            for (const auto& [county, verdict] : seen.map->verdicts) {
                line += fmt::format(" {} {}", county, text_of(verdict, "level"));
            }
        }
    }
}

void note_messages(const View& view, std::vector<std::string>& told) {
    for (const auto& message : view.messages) {
        told.push_back(
            fmt::format("{} is told '{}' of {}", message.subscriber, level_told_by(message), message.event_id));
    }
}

void check_same_told(const Outcome& with_crowds, const Outcome& without) {
    const auto [one, other] = std::ranges::mismatch(with_crowds.told, without.told);
    if (one != with_crowds.told.end() || other != without.told.end()) {
        throw Violation{"7: the public's answers change a verdict, a magnitude, a review or a message",
                        fmt::format("{}\n  and without them: {}", one == with_crowds.told.end() ? "nothing" : *one,
                                    other == without.told.end() ? "nothing" : *other)};
    }
}

void check_same_outcome(const Night& night, const Outcome& one, const Outcome& other) {
    const auto compare = [&](const char* what, std::multiset<std::string> Outcome::*part) {
        if (one.*part != other.*part) {
            throw Violation{fmt::format("1: the {} depend on the order", what),
                            fmt::format("{}\n  or {}", fmt::join(one.*part, "; "), fmt::join(other.*part, "; "))};
        }
    };
    compare("earthquakes", &Outcome::earthquakes);
    // Whose shaking a peak or an answer was depends on the origins, so these may differ with them.
    if (!night.has_undated_ties || one.origins == other.origins) {
        compare("origins", &Outcome::origins);
        compare("observations", &Outcome::observations);
        compare("felt answers", &Outcome::felt_answers);
    }
}

}  // namespace vshake::simulator
