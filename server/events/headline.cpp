#include "server/events/headline.hpp"

#include <algorithm>
#include <chrono>
#include <optional>
#include <set>

#include "core/base/json.hpp"
#include "core/domain/aftershocks.hpp"
#include "server/events/documents.hpp"

namespace vshake {
namespace {

constexpr std::chrono::hours recent{24};
constexpr std::chrono::hours exercise_duration{6};
constexpr double main_shock_intensity = 5.5;
constexpr int events_considered = 500;
constexpr std::size_t max_main_shocks = 4;

struct Contender {
    const StoredEvent* stored = nullptr;
    std::map<std::string, double> intensities;  // by county, and under "" for the whole map; empty with no map

    std::optional<double> intensity_in(const std::string& county) const {
        if (intensities.empty()) {
            return std::nullopt;
        }
        return intensities.at(intensities.contains(county) ? county : "");
    }
    /// Until there is a map, the magnitude stands in for the intensity.
    double strength() const { return intensity_in("").value_or(stored->event.magnitude.value_or(0)); }
};

Contender contender_of(Store& store, const StoredEvent& stored) {
    Contender contender{&stored};
    if (const auto latest = store.versions().latest(stored.event.id)) {
        const Json basis = alert_basis_of(Json::parse(latest->digest));
        if (const Json& by_county = basis.at("county_intensities"); !by_county.is_null()) {
            by_county.get_to(contender.intensities);
        }
        contender.intensities[""] = basis.at("max_intensity");
    }
    return contender;
}

const std::string& strongest_in(const std::string& county, const Contender& newest,
                                const std::vector<Contender>& damaging) {
    const Contender* leader = &newest;
    for (const auto& one : damaging) {
        const auto mine = one.intensity_in(county);
        const auto theirs = leader->intensity_in(county);
        if (mine && theirs ? *mine > *theirs
                           : leader->stored->map_state == MapState::unmapped ||
                                 one.stored->event.magnitude > leader->stored->event.magnitude) {
            leader = &one;
        }
    }
    return leader->stored->event.id;
}

std::vector<std::string> recent_main_shocks(std::vector<Contender> damaging, UtcTime time) {
    std::ranges::stable_sort(damaging, std::greater(), &Contender::strength);
    std::vector<std::string> ids;
    for (auto one = damaging.begin(); one != damaging.end() && ids.size() < max_main_shocks; ++one) {
        const auto is_near = [&](const Contender& stronger) {
            return is_in_aftershock_zone(one->stored->event, stronger.stored->event);
        };
        if (time - one->stored->event.time < recent && std::none_of(damaging.begin(), one, is_near)) {
            ids.push_back(one->stored->event.id);
        }
    }
    return ids;
}

std::vector<StoredEvent> standing_events(Store& store, EventFilter filter) {
    filter.limit = events_considered;
    auto events = store.events().list(filter);
    std::erase_if(events, [](const StoredEvent& stored) { return stored.status == MapStatus::cancelled; });
    return events;
}

/// With no real earthquake and no exercise, anything is better than an empty page.
std::string any_event(Store& store) {
    auto events = standing_events(store, {});
    if (events.empty()) {
        events = store.events().list({.limit = 1});
    }
    return events.empty() ? "" : store.events().find_survivor(events.front().event.id).value().event.id;
}

}  // namespace

Headlines find_headlines(Store& store) {
    const UtcTime time = store.now();
    Headlines headlines;
    for (const auto& exercise : standing_events(store, {.kind = "exercise"})) {
        if (headlines.exercise.empty() && std::chrono::abs(time - exercise.event.time) < exercise_duration) {
            headlines.exercise = exercise.event.id;
        }
    }
    const auto real = standing_events(store, {.kind = "actual"});
    if (real.empty()) {
        headlines.event = headlines.exercise.empty() ? any_event(store) : headlines.exercise;
        return headlines;
    }
    const StoredEvent& newest = real.front();
    // Until a real earthquake comes, the demo opens on that of 1977, which is the best known.
    if (newest.event.id.starts_with("demo-") && headlines.exercise.empty()) {
        headlines.event = store.events().find("demo-1977-03-04").value_or(newest).event.id;
        return headlines;
    }
    bool is_current = time - newest.event.time < recent;
    std::vector<Contender> damaging;
    std::set<std::string> counties;
    // The store picks the damaging ones, so that no swarm of small aftershocks can push its main shock off the list.
    const auto candidates = standing_events(
        store,
        {.start = newest.event.time - aftershock_period, .kind = "actual", .min_intensity = main_shock_intensity});
    for (const auto& stored : candidates) {
        if (stored.map_state == MapState::unmapped) {
            continue;
        }
        if (Contender contender = contender_of(store, stored); contender.strength() >= main_shock_intensity) {
            is_current = is_current || time - stored.event.time < aftershock_period;
            for (const auto& entry : contender.intensities) {
                counties.insert(entry.first);
            }
            if (is_aftershock_of(newest.event, stored.event)) {
                headlines.aftershock_of[newest.event.id].push_back(stored.event.id);
            }
            damaging.push_back(std::move(contender));
        }
    }
    if (!is_current && !headlines.exercise.empty()) {
        headlines.event = headlines.exercise;
        return headlines;
    }
    const Contender of_newest = contender_of(store, newest);
    headlines.event = strongest_in("", of_newest, damaging);
    for (const auto& county : counties) {
        if (const std::string& id = strongest_in(county, of_newest, damaging); id != headlines.event) {
            headlines.by_county[county] = id;
        }
    }
    headlines.main_shocks = recent_main_shocks(std::move(damaging), time);
    return headlines;
}

Json to_json(const Headlines& headlines) {
    const auto id_or_null = [](const std::string& id) { return id.empty() ? Json() : Json(id); };
    return {{"event", id_or_null(headlines.event)},
            {"counties", headlines.by_county},
            {"main_shocks", headlines.main_shocks},
            {"aftershock_of", headlines.aftershock_of},
            {"exercise", id_or_null(headlines.exercise)}};
}

}  // namespace vshake
