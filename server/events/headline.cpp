#include "server/events/headline.hpp"

#include <chrono>
#include <string>
#include <vector>

#include "core/base/json.hpp"
#include "server/events/documents.hpp"

namespace vshake {
namespace {

constexpr std::chrono::hours recent{24};
constexpr std::chrono::days main_shock_holds{7};
constexpr std::chrono::hours exercise_runs{6};
constexpr double main_shock_intensity = 5.5;
constexpr int events_considered = 500;

std::optional<double> highest_intensity(Store& store, const StoredEvent& stored, const County* county = nullptr) {
    const auto latest = store.versions().latest(stored.event.id);
    if (!latest) {
        return std::nullopt;
    }
    Json basis = alert_basis_of(Json::parse(latest->digest));
    const Json in_county = county == nullptr ? Json() : basis["county_intensities"][std::string(county->code)];
    return (in_county.is_number() ? in_county : basis["max_intensity"]).get<double>();
}

bool is_stronger(Store& store, const StoredEvent& one, const StoredEvent& other, const County* county) {
    const auto mine = highest_intensity(store, one, county);
    const auto theirs = highest_intensity(store, other, county);
    return mine && theirs ? *mine > *theirs
                          : other.map_state == MapState::unmapped || one.event.magnitude > other.event.magnitude;
}

std::vector<StoredEvent> standing_events(Store& store, std::optional<std::string> kind) {
    auto events = store.events().list({.kind = std::move(kind), .limit = events_considered});
    std::erase_if(events, [](const StoredEvent& stored) { return stored.status == MapStatus::cancelled; });
    return events;
}

}  // namespace

std::optional<StoredEvent> headline_event(Store& store, const County* county) {
    const UtcTime time = store.now();
    auto exercises = standing_events(store, "exercise");
    std::erase_if(exercises,
                  [&](const StoredEvent& one) { return std::chrono::abs(time - one.event.time) >= exercise_runs; });
    const auto real = standing_events(store, "actual");
    if (real.empty()) {
        for (const auto& others :
             {exercises, standing_events(store, std::nullopt), store.events().list({.limit = 1})}) {
            if (!others.empty()) {
                return store.events().find_survivor(others.front().event.id);
            }
        }
        return std::nullopt;
    }
    const StoredEvent* leader = real.data();
    if (leader->event.id.starts_with("demo-") && exercises.empty()) {
        return store.events().find("demo-1977-03-04").value_or(*leader);
    }
    bool is_current = time - leader->event.time < recent;
    for (const auto& stored : real) {
        if (real.front().event.time - stored.event.time < main_shock_holds && stored.map_state != MapState::unmapped &&
            highest_intensity(store, stored).value_or(stored.event.magnitude.value_or(0)) >= main_shock_intensity) {
            is_current = is_current || time - stored.event.time < main_shock_holds;
            leader = is_stronger(store, stored, *leader, county) ? &stored : leader;
        }
    }
    return is_current || exercises.empty() ? *leader : exercises.front();
}

}  // namespace vshake
