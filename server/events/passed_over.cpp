#include "server/events/passed_over.hpp"

#include <algorithm>
#include <chrono>
#include <vector>

#include "core/base/json.hpp"
#include "core/base/text.hpp"
#include "server/events/announcements.hpp"

namespace vshake {
namespace {

constexpr double alarm_magnitude = 5;

std::string remark_key(const std::string& source, const std::string& id) {
    return source + '\t' + id;
}

}  // namespace

bool has_swapped_coordinates(const Settings& settings, Location epicentre) {
    const Bounds& region = settings.intake.region;
    return !region.contains(epicentre) && region.contains({epicentre.lat, epicentre.lon});
}

bool may_be_in_region(const Settings& settings, const std::optional<Location>& epicentre) {
    return !epicentre || settings.intake.region.contains(*epicentre) || has_swapped_coordinates(settings, *epicentre);
}

void check_origin_time(Store& store, const Settings& settings, const std::string& source, const Event& origin) {
    constexpr double most_minutes_ahead = 5;
    const std::string key = remark_key(source, origin.id) + "\ttime";
    const double minutes_ahead = std::chrono::duration<double, std::ratio<60>>(origin.time - store.now()).count();
    if (minutes_ahead > most_minutes_ahead && origin.kind == EventKind::actual && origin.magnitude >= alarm_magnitude) {
        raise_alarm(store, settings, key,
                    message("origin_in_future", source, origin.magnitude.value_or(0), origin.id, minutes_ahead));
    } else {
        store.alarms().remove(key);
    }
}

void check_map_state(Store& store, const Settings& settings, const std::string& event_id) {
    const StoredEvent stored = store.events().find(event_id).value();
    const Event& event = stored.event;
    const std::string key = "map " + event_id;
    if (stored.map_problem.empty() || stored.status == MapStatus::cancelled || event.kind != EventKind::actual ||
        event.magnitude < alarm_magnitude || store.now() - event.time > alarm_lifetime ||
        !(may_be_in_region(settings, event.hypocentre.location) || store.versions().latest(event_id))) {
        store.alarms().remove(key);
        return;
    }
    const Message problem = has_swapped_coordinates(settings, event.hypocentre.location)
                                ? message("swapped_coordinates")
                                : recognise(MessageKind::problem, stored.map_problem, "build_failed");
    const std::string romanian = problem.in(Language::romanian);
    raise_alarm(
        store, settings, key,
        message("earthquake_without_map", event.magnitude.value_or(0), event_id, Phrase{romanian, problem.message}));
}

void check_magnitudes(Store& store, const Settings& settings, const std::string& event_id) {
    constexpr double far_larger = 0.95;  // a whole magnitude, whatever the rounding
    const StoredEvent stored = store.events().find(event_id).value();
    const Event& event = stored.event;
    const std::string key = "magnitudes " + event_id;
    const bool matters = event.kind == EventKind::actual && stored.status == MapStatus::automatic && event.magnitude &&
                         store.now() - event.time <= alarm_lifetime;
    for (const auto& other : matters ? store.solutions().of_event(event_id) : std::vector<Solution>()) {
        const double standing = event.magnitude.value_or(0);
        if (const double offered = other.origin.magnitude.value_or(0);
            !other.is_withdrawn && offered >= std::max(alarm_magnitude, standing + far_larger)) {
            raise_alarm(store, settings, key,
                        message("larger_magnitude_offered", other.source, offered, event_id, standing));
            return;
        }
    }
    store.alarms().remove(key);
}

void pass_over(Store& store, const Settings& settings, const PassedOver& entry, bool may_alarm) {
    const Json document{{"source", entry.source},
                        {"id", entry.id},
                        {"magnitude", or_null(entry.magnitude)},
                        {"reason", to_json(entry.reason)}};
    store.transaction([&] {
        const bool is_news = store.passed_over().save(remark_key(entry.source, entry.id), to_text(document));
        if (is_news && may_alarm && entry.magnitude >= alarm_magnitude && may_be_in_region(settings, entry.epicentre)) {
            const std::string romanian = entry.reason.in(Language::romanian);
            raise_alarm(store, settings, remark_key(entry.source, entry.id),
                        message("origin_passed_over", entry.source, entry.magnitude.value_or(0),
                                shortened(entry.id, 120), Phrase{romanian, entry.reason.message}));
        }
    });
}

void take_back(Store& store, const std::string& source, const std::string& id) {
    store.passed_over().remove(remark_key(source, id));
    store.alarms().remove(remark_key(source, id));
}

}  // namespace vshake
