#include "server/events/alarms.hpp"

#include <algorithm>
#include <chrono>
#include <vector>

#include "core/base/json.hpp"
#include "core/base/text.hpp"
#include "core/domain/geodesy.hpp"
#include "server/events/alarm_messages.hpp"

namespace vshake {
namespace {

constexpr double alarm_magnitude = 5;
constexpr double much_larger_magnitudes = 0.95;  // a whole magnitude, whatever the rounding
constexpr double max_minutes_ahead = 5;
/// If an alarm's key ends with this, the alarm shows on the page but is sent to no subscriber.
constexpr const char* page_only_suffix = ", seen";

std::string remark_key(const std::string& source, const std::string& id) {
    return source + '\t' + id;
}

Message passed_over_alarm(const std::string& source, double magnitude, const std::string& id, const Message& reason) {
    return message("origin_passed_over", source, magnitude, shortened(id, 120), reason);
}

/// Says why no live map reflects the solution. Nothing if one does, or will once it is built.
std::optional<Message> alarm_about(const Member& member, const Earthquake& quake,
                                   const std::optional<StoredEvent>& stored, const Settings& settings) {
    const Event& origin = member.origin;
    const double magnitude = origin.magnitude.value_or(0);
    const std::string& source = member.is_direct() ? member.inlet.name : member.source;
    if (!stored || stored->status == MapStatus::cancelled || stored->event.kind != EventKind::actual) {
        return passed_over_alarm(
            source, magnitude, member.full_id(),
            reason_for_not_using(member, quake, settings).value_or(message("cancelled_by_operator")));
    }
    const Event& event = stored->event;
    if (!stored->map_problem.empty()) {
        const Message problem = has_swapped_coordinates(settings, event.hypocentre.location)
                                    ? message("swapped_coordinates")
                                    : recognise(MessageKind::problem, stored->map_problem, "build_failed");
        return message("earthquake_without_map", magnitude, event.id, problem);
    }
    if (magnitude >= event.magnitude.value_or(0) + much_larger_magnitudes) {
        return message("larger_magnitude_offered", source, magnitude, event.id, event.magnitude.value_or(0));
    }
    const double km = geodesic_km(origin.hypocentre.location, event.hypocentre.location);
    const auto apart = std::chrono::abs(origin.time - event.time);
    if (km > settings.intake.same_event_km || apart > max_link_interval(settings.intake)) {
        return message("other_origin_offered", source, magnitude, event.id, km,
                       std::chrono::duration<double>(apart).count());
    }
    const double minutes_ahead = std::chrono::duration<double, std::ratio<60>>(origin.time - member.received).count();
    if (minutes_ahead > max_minutes_ahead && !member.is_direct() && member.inlet.kind != Inlet::Kind::post) {
        return message("origin_in_future", member.inlet.name, magnitude, origin.id, minutes_ahead);
    }
    return std::nullopt;
}

/// True if the solution's source still says that the earthquake happened, whether or not vshake uses the solution.
bool is_asserted_by_source(const Member& member) {
    if (!member.withdrawn_with.empty()) {
        return member.inlet.kind == Inlet::Kind::post && !member.is_withdrawn && member.is_newer_than_withdrawal;
    }
    // A direct post can be withdrawn only by cancelling its event. A solution that is typed as no earthquake, such as
    // "quarry blast", still counts, since the type may be a mistake.
    return member.is_direct() ? !member.is_as_decided(Decision::Kind::cancelled)
                              : !member.is_withdrawn || !member.non_earthquake_type.empty();
}

Message why_no_alarm(const Earthquake& quake, const std::optional<StoredEvent>& stored, UtcTime time) {
    std::optional<double> largest;
    bool is_recent = false;
    for (const auto& member : quake.members) {
        if (is_asserted_by_source(member)) {
            largest = std::max(largest, member.origin.magnitude);
            is_recent = is_recent || time - member.received <= alarm_lifetime;
        }
    }
    if (largest >= alarm_magnitude && !is_recent) {
        return message("alarm_lapsed");
    }
    // The sources may still differ by nearly a unit, so both magnitudes are given.
    if (stored && stored->status != MapStatus::cancelled && stored->map_problem.empty() && stored->event.magnitude &&
        largest) {
        return message("now_mapped", *stored->event.magnitude, *largest);
    }
    return message("no_longer_claimed");
}

}  // namespace

bool has_swapped_coordinates(const Settings& settings, Location epicentre) {
    const Bounds& region = settings.intake.region;
    return !region.contains(epicentre) && region.contains({epicentre.lat, epicentre.lon});
}

bool may_be_in_region(const Settings& settings, const std::optional<Location>& epicentre) {
    return !epicentre || settings.intake.region.contains(*epicentre) || has_swapped_coordinates(settings, *epicentre);
}

std::optional<Message> reason_for_not_using(const Member& member, const Earthquake& quake, const Settings& settings) {
    const Location epicentre = member.origin.hypocentre.location;
    if (!member.non_earthquake_type.empty()) {
        return message("not_an_earthquake", in_quotes(member.non_earthquake_type));
    }
    if (member.is_withdrawn) {
        return member.qualifies ? std::nullopt : std::optional(message("withdrawn_by_source"));
    }
    if (!member.withdrawn_with.empty()) {
        return message("withdrawn_by_feed");
    }
    if (member.is_typed_other && !quake.members.front().is_typed_other) {
        return message("duplicate_origin");
    }
    if (!member.event_id.empty()) {
        return std::nullopt;
    }
    if (settings.intake.region.contains(epicentre)) {
        return message("below_min_magnitude");
    }
    return has_swapped_coordinates(settings, epicentre) ? message("swapped_coordinates") : message("outside_region");
}

void list_unused_solutions(Store& store, const Settings& settings, const Earthquake& quake) {
    for (const auto& member : quake.members) {
        if (member.is_direct() || member.inlet.kind == Inlet::Kind::post) {
            continue;
        }
        if (const auto reason = reason_for_not_using(member, quake, settings)) {
            pass_over(store, settings, {member.inlet.name, member.full_id(), *reason, member.origin.magnitude}, false);
        } else {
            clear_passed_over(store, settings, member.inlet.name, member.full_id());
        }
    }
}

void check_alarm(Store& store, const Settings& settings, const Earthquake& quake) {
    const auto stored = store.events().find(quake.members.front().event_id);
    // An earthquake that is truly far away raises no alarm, unless it had a map before.
    const bool had_map = stored && store.versions().latest(stored->event.id);
    std::int64_t latest_decision = 0;
    std::vector<std::string> raised;
    for (const auto& member : quake.members) {
        latest_decision = std::max(latest_decision, member.decision.arrival);
        std::ranges::move(store.alarms().keys_from(member.entry + '\n'), std::back_inserter(raised));
    }
    auto members = quake.members;
    std::ranges::stable_sort(members, std::greater(), [&](const Member& one) {
        return std::pair(one.arrival > latest_decision, one.origin.magnitude);
    });
    std::string key;
    for (const auto& member : members) {
        const bool matters = member.origin.magnitude >= alarm_magnitude && member.origin.kind == EventKind::actual &&
                             is_asserted_by_source(member) && !member.inlet.is_history &&
                             store.now() - member.received <= alarm_lifetime &&
                             (had_map || may_be_in_region(settings, member.origin.hypocentre.location));
        if (const auto alarm = matters ? alarm_about(member, quake, stored, settings) : std::nullopt) {
            // If an operator has made a decision since the solution arrived, the alarm shows on the page but is not
            // sent. The alarm for a missing map is always sent.
            const bool is_news = std::max(member.arrival, quake.members.front().arrival) > latest_decision ||
                                 alarm->code == "earthquake_without_map";
            const std::string cause = '\n' + std::string(alarm->code) + (is_news ? "" : page_only_suffix);
            // An earthquake has one alarm for one cause, whichever solution it was first raised for.
            const auto same =
                std::ranges::find_if(raised, [&](const std::string& one) { return one.ends_with(cause); });
            key = same == raised.end() ? member.entry + cause : *same;
            // If this solution already raised an alarm as an unused file, or under schema 2, that alarm is replaced
            // without a second message.
            const std::string earlier_key = remark_key(member.inlet.name, member.full_id());
            if (store.alarms().has(earlier_key)) {
                store.alarms().remove(earlier_key);
            } else if (is_news) {
                raise_alarm(store, settings, key, *alarm, member.origin.magnitude);
            }
            store.alarms().save(key, to_text(to_json(*alarm)));
            break;
        }
    }
    // While a map is pending, the alarms stay. Otherwise they would end now, and be raised again if that map failed
    // too.
    const bool is_undecided = key.empty() && stored && stored->map_state == MapState::pending;
    for (const auto& other : raised) {
        if (other == key || is_undecided) {
            continue;
        }
        // If an alarm was never sent, or a new one has just been sent in its place, no message announces its end.
        if (other.ends_with(page_only_suffix) || (!key.empty() && !key.ends_with(page_only_suffix))) {
            store.alarms().remove(other);
        } else {
            end_alarm(store, settings, other,
                      key.empty() ? why_no_alarm(quake, stored, store.now()) : message("now_decided"));
        }
    }
}

void check_alarm(Store& store, const Settings& settings, const std::string& event_id) {
    if (const auto solutions = store.solutions().of_event(event_id); !solutions.empty()) {
        check_alarm(store, settings, earthquake_of(solutions, settings.intake));
    }
}

void pass_over(Store& store, const Settings& settings, const PassedOver& entry, bool may_alarm) {
    const Json document{{"source", entry.source},
                        {"id", entry.id},
                        {"magnitude", or_null(entry.magnitude)},
                        {"reason", to_json(entry.reason)}};
    store.transaction([&] {
        const bool is_news = store.passed_over().save(remark_key(entry.source, entry.id), to_text(document));
        if (is_news && may_alarm && entry.magnitude >= alarm_magnitude && may_be_in_region(settings, entry.epicentre)) {
            raise_alarm(store, settings, remark_key(entry.source, entry.id),
                        passed_over_alarm(entry.source, entry.magnitude.value_or(0), entry.id, entry.reason),
                        entry.magnitude);
        }
    });
}

void clear_passed_over(Store& store, const Settings& settings, const std::string& source, const std::string& id) {
    store.passed_over().remove(remark_key(source, id));
    end_alarm(store, settings, remark_key(source, id), message("now_read"));
}

}  // namespace vshake
