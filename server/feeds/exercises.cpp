#include "server/feeds/exercises.hpp"

#include <fmt/core.h>

#include "config/scenarios.hpp"
#include "core/base/input_error.hpp"
#include "core/base/text.hpp"
#include "grid/mapping/synthetic_stations.hpp"
#include "grid/prediction/prediction.hpp"
#include "server/base/backoff.hpp"
#include "server/base/crypto.hpp"

namespace vshake {

Event earthquake_to_play(Store& store, const std::string& name) {
    const std::vector<std::string> years{"1940", "1977", "1986", "1990a", "1990b"};
    if (const auto found = std::ranges::find(years, name); found != years.end()) {
        return historical_earthquakes().at(found - years.begin()).event;
    }
    if (const auto stored = store.events().find(name)) {
        return stored->event;
    }
    throw InputError("earthquake", fmt::format("is {}; choose {}, or the id of a stored event", in_quotes(name),
                                               joined(years, ", ")));
}

Receipt start_exercise(Store& store, Intake& intake, const MapSettings& settings, const Region& region,
                       const ExercisePlan& plan) {
    Event event = plan.earthquake;
    event.time = std::chrono::floor<std::chrono::seconds>(store.now());
    event.kind = EventKind::exercise;
    event.id = plan.id.value_or(fmt::format("exercise-{}-{}", format_time(event.time).substr(0, 10), random_hex(3)));
    if (!event.magnitude) {
        throw InputError("earthquake", "has no magnitude; choose another");
    }
    validate(event);
    std::vector<Station> stations;
    try {
        stations = synthetic_stations(event, settings, region, plan.seed);
    } catch (const NotMappable& reason) {
        throw InputError("earthquake", fmt::format("cannot be played: {}", reason.what()));
    }
    Receipt receipt;
    store.transaction([&] {
        if (const auto stored = store.events().find(event.id)) {
            if (stored->event.kind != EventKind::exercise) {
                throw InputError("id", "belongs to an event that is no exercise; choose another");
            }
            receipt = {
                stored->event.id, false, 0, {"an exercise with this id was started before, and goes on unchanged"}};
            return;
        }
        receipt = intake.submit_origin(event, plan.actor);
        for (const auto& station : stations) {
            const auto delay = std::chrono::duration<double>(station.time.value() - event.time) / plan.speed;
            store.exercises().schedule(event.id, store.now() + from_seconds(delay.count()), station);
        }
        store.operations().record({store.now(), plan.actor, "start exercise", event.id,
                                   fmt::format("{}, with {} synthetic stations", plan.earthquake.id, stations.size())});
    });
    return receipt;
}

BackgroundLoop::Step exercise_player(Store& store, Intake& intake) {
    return [&store, &intake](const std::stop_token&) -> std::chrono::milliseconds {
        const auto due = store.exercises().next_due();
        if (!due || *due > store.now()) {
            return due ? *due - store.now() : std::chrono::hours(1);
        }
        store.transaction([&] {
            for (const auto& peak : store.exercises().take_due(store.now())) {
                if (existing_event(store, peak.event_id).status != MapStatus::cancelled) {
                    intake.submit_observations(peak.event_id, {{peak.station}, {}}, {"exercise", Precedence::gathered});
                }
            }
        });
        return std::chrono::milliseconds(0);
    };
}

}  // namespace vshake
