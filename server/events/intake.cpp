#include "server/events/intake.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <map>
#include <set>

#include "core/base/input_error.hpp"
#include "core/base/text.hpp"
#include "core/domain/placement.hpp"
#include "core/formats/origins.hpp"
#include "server/events/alarms.hpp"
#include "server/events/reconciler.hpp"

namespace vshake {
namespace {

Solution solution_of(const Event& origin, const OriginNote& note, const Inlet& inlet, UtcTime received) {
    return {.origin = origin,
            .source = inlet.kind == Inlet::Kind::feed || note.agency.empty() ? inlet.name : note.agency,
            .agency = note.agency,
            .source_id = note.source_id.empty() ? origin.id : note.source_id,
            .other_ids = note.other_ids,
            .inlet = inlet,
            .updated = note.updated,
            .received = received,
            .is_withdrawn = note.is_withdrawn || !note.non_earthquake_type.empty(),
            .is_typed_other = note.may_be_duplicate,
            .non_earthquake_type = note.is_withdrawn ? "" : note.non_earthquake_type};
}

bool names(const Solution& one, const Solution& other) {
    return std::ranges::count(one.other_ids, other.origin.id) > 0;
}

/// Finds the stored entry that a solution revises: the one with the same full id, or else one that the source has
/// renamed. If the old id is still `listed` in the same batch, that is no renaming. If an id returns with an origin
/// time over ten minutes away, it is another earthquake.
std::optional<Solution> revised_entry(Store& store, const Solution& arrived,
                                      const std::multimap<std::string, UtcTime>& listed) {
    const auto is_listed = [&](const Solution& held) {
        const auto [first, end] = listed.equal_range(held.full_id());
        return std::any_of(first, end, [&](const auto& one) {
            return std::chrono::abs(one.second - held.origin.time) <= max_revision_shift;
        });
    };
    std::optional<Solution> renamed;
    auto ids = arrived.other_ids;
    ids.insert(ids.begin(), arrived.origin.id);
    for (const auto& id : ids) {
        for (auto& held : store.solutions().named(arrived.source, id, arrived.origin.time - max_revision_shift,
                                                  arrived.origin.time + max_revision_shift)) {
            if (held.origin.kind != arrived.origin.kind) {
                continue;
            }
            if (held.source_id.empty() ? held.origin.id == arrived.origin.id : held.source_id == arrived.source_id) {
                return held;
            }
            if (!arrived.is_withdrawn && !is_listed(held) && (names(arrived, held) || names(held, arrived))) {
                renamed = std::move(held);
            }
        }
    }
    // If the stored entry is dated in the future, its time must be wrong. The same id with a past time then corrects
    // it, however far apart the two are.
    for (auto& held : store.solutions().named(arrived.source, arrived.origin.id, arrived.received, UtcTime::max())) {
        if (held.source_id == arrived.source_id && held.origin.kind == arrived.origin.kind &&
            arrived.origin.time <= arrived.received && !is_listed(held)) {
            return held;
        }
    }
    return renamed;
}

/// A feed's current entry replaces its earlier one, even if it is dated earlier. A file or a post can arrive late, so
/// its date decides. If a date is missing, the later arrival is the newer, unless it uses an id that its source has
/// replaced.
bool is_outdated(const Solution& arrived, const Solution& held) {
    return arrived.inlet.kind != Inlet::Kind::feed &&
           (arrived.updated && held.updated ? arrived.updated < held.updated
                                            : arrived.origin.id != held.origin.id && !names(arrived, held));
}

/// A revision replaces what the source said, and keeps what it leaves out and what others have added to its entry.
Solution revision_of(const Solution& held, Solution arrived) {
    arrived.entry = held.entry;
    arrived.first_arrival = held.first_arrival;
    arrived.qualifies = held.qualifies;
    arrived.largest_magnitude = held.largest_magnitude;
    arrived.same_as = held.same_as;
    arrived.decision = held.decision;
    arrived.attached_rupture = held.attached_rupture;
    arrived.event_id = held.event_id;
    if (arrived.is_direct()) {
        return arrived;
    }
    if (held.origin.rupture && held.arrival > held.attached_rupture.value_or(AttachedRupture()).arrival) {
        arrived.attached_rupture = {held.origin, held.arrival};
    }
    if (!arrived.origin.magnitude) {
        arrived.origin.magnitude = held.origin.magnitude;
        arrived.origin.magnitude_type = held.origin.magnitude_type;
    }
    // A change to the type "other event" is how SeisComP's operator marks a duplicate.
    if (arrived.is_typed_other && !held.is_typed_other) {
        arrived.is_withdrawn = true;
        arrived.is_typed_other = false;
    }
    std::set<std::string> ids(held.other_ids.begin(), held.other_ids.end());
    ids.insert(held.origin.id);
    ids.insert(arrived.other_ids.begin(), arrived.other_ids.end());
    ids.erase(arrived.origin.id);
    arrived.other_ids.assign(ids.begin(), std::next(ids.begin(), std::min(ids.size(), max_other_ids)));
    return arrived;
}

bool says_the_same(const Solution& one, const Solution& other) {
    return one.origin == other.origin && one.is_withdrawn == other.is_withdrawn &&
           one.is_typed_other == other.is_typed_other &&
           (one.updated == other.updated || one.inlet.kind == Inlet::Kind::feed);
}

}  // namespace

UnknownEvent::UnknownEvent(const std::string& id)
    : std::runtime_error("There is no event " + in_quotes(id) + "; create it with POST /api/v1/events") {}

StoredEvent own_event(Store& store, const std::string& id) {
    if (auto stored = store.events().find(id)) {
        return std::move(*stored);
    }
    throw UnknownEvent(id);
}

StoredEvent existing_event(Store& store, const std::string& id) {
    auto stored = store.events().find_survivor(id);
    return stored ? std::move(*stored) : own_event(store, id);
}

Solution Intake::solution_at(const std::string& address) {
    if (auto solution = store_.solutions().find(store_.events().entry_named(address).value_or(address))) {
        return std::move(*solution);
    }
    throw UnknownEvent(address);
}

void Intake::add_solution(Solution& solution, std::size_t position) {
    const Event& origin = solution.origin;
    const double least = settings_.intake.min_magnitude;
    const bool is_posted = solution.is_direct() || solution.inlet.kind == Inlet::Kind::post;
    solution.qualifies |=
        !solution.is_withdrawn && (is_posted || (origin.magnitude.value_or(least) >= least &&
                                                 settings_.intake.region.contains(origin.hypocentre.location)));
    if (solution.entry.empty()) {
        const UtcTime minute = std::chrono::floor<std::chrono::minutes>(origin.time);
        if (store_.solutions().count_between(minute, minute + std::chrono::minutes(1)) >= max_solutions_per_minute) {
            throw InputError("time", fmt::format("of {} would put more than {} solutions into one minute", origin.id,
                                                 max_solutions_per_minute));
        }
        solution.entry = fmt::format("{}/{}", solution.arrival, position);
    }
    solution.first_arrival = solution.first_arrival == 0 ? solution.arrival : solution.first_arrival;
    solution.largest_magnitude = std::max(solution.largest_magnitude, origin.magnitude.value_or(0));
    store_.solutions().save(solution);
}

void Intake::settle(const std::vector<Solution>& changed, const std::string& actor, std::span<Receipt> receipts) {
    Reconciled result = reconcile(store_, index_, settings_, changed, actor);
    std::map<std::string, std::pair<const Member*, const Earthquake*>> by_entry;
    for (const auto& quake : result.earthquakes) {
        for (const auto& member : quake.members) {
            by_entry[member.entry] = {&member, &quake};
        }
    }
    for (auto& receipt : receipts) {
        if (const auto found = by_entry.find(receipt.entry); found != by_entry.end()) {
            const auto [member, quake] = found->second;
            receipt.event_id = member->event_id;
            receipt.is_new_event = result.new_events.contains(receipt.event_id);
            receipt.changed = result.changed_events.erase(receipt.event_id);
            if (const auto reason = reason_for_not_using(*member, *quake, settings_)) {
                receipt.notes.push_back(fmt::format("{}: {}, as {}", member->origin.id,
                                                    receipt.event_id.empty() ? "no event was made" : "not used",
                                                    reason->message));
            }
        }
    }
}

Receipt Intake::submit_origin(const Event& origin, const std::string& sender) {
    Receipt receipt{.entry = '/' + origin.id};
    store_.transaction([&] {
        const auto stored = store_.events().find_survivor(origin.id);
        if (stored && stored->event.kind != EventKind::actual && origin.kind == EventKind::actual) {
            throw InputError(
                "kind",
                fmt::format(R"(of this event is "{}", and it cannot become real; repeat that kind, or use another id)",
                            name_of(stored->event.kind)));
        }
        Solution posted{
            .entry = receipt.entry, .origin = origin, .inlet = {Inlet::Kind::direct, sender}, .received = store_.now()};
        std::vector<Solution> changed;
        if (const auto held = store_.solutions().find(posted.entry)) {
            posted = revision_of(changed.emplace_back(*held), posted);
        } else if (stored) {
            // It corrects the solution that its id names; or, if that is withdrawn, the best one.
            const Solution named = solution_at(origin.id);
            const Member best =
                earthquake_of(store_.solutions().of_event(stored->event.id), settings_.intake).members.front();
            posted.same_as = !named.is_withdrawn && !named.event_id.empty() ? named.entry
                             : best.same_as.empty()                         ? best.entry
                                                                            : best.same_as;
        }
        posted.arrival = store_.solutions().next_arrival();
        add_solution(posted, 0);
        changed.push_back(posted);
        settle(changed, sender, {&receipt, 1});
        if (const auto twin = stored ? std::nullopt : find_twin(store_, settings_.intake, origin);
            twin && are_near(origin, twin->event, settings_.intake)) {
            receipt.notes.push_back(fmt::format(
                "this looks like the same earthquake as {}; to revise that one, post under its id", twin->event.id));
        }
        if (has_swapped_coordinates(settings_, origin.hypocentre.location)) {
            receipt.notes.push_back(message("swapped_coordinates").message);
        }
    });
    return receipt;
}

std::vector<Receipt> Intake::submit_solutions(const Inputs& inputs, const Inlet& inlet) {
    std::vector<Solution> arrivals;
    std::multimap<std::string, UtcTime> listed;
    for (std::size_t i = 0; i < inputs.events.size(); ++i) {
        arrivals.push_back(solution_of(inputs.events[i], inputs.origin_notes.at(i), inlet, store_.now()));
        listed.emplace(arrivals.back().is_withdrawn ? "" : arrivals.back().source_id, inputs.events[i].time);
    }
    std::vector<Receipt> receipts;
    store_.transaction([&] {
        std::vector<Solution> changed;
        std::int64_t arrival = 0;
        for (Solution solution : arrivals) {
            const auto held = revised_entry(store_, solution, listed);
            Receipt& receipt =
                receipts.emplace_back(held ? Receipt{.event_id = held->event_id, .entry = held->entry} : Receipt());
            if (held && is_outdated(solution, *held)) {
                const Message reason = message("outdated_origin", solution.source);
                receipt.notes.push_back(fmt::format("{}: not used, as {}", solution.origin.id, reason.message));
                if (inlet.kind != Inlet::Kind::post) {
                    pass_over(store_, settings_, {inlet.name, solution.source_id, reason, solution.origin.magnitude},
                              false);
                }
                continue;
            }
            if (held) {
                solution = revision_of(*held, std::move(solution));
                if (!says_the_same(solution, *held) || inlet.kind != Inlet::Kind::feed) {
                    changed.push_back(*held);
                }
                if (says_the_same(solution, *held)) {
                    continue;
                }
                // If a feed returns to an earlier origin, that is its newest solution, so it is dated by its arrival.
                solution.updated = solution.updated < held->updated ? solution.received : solution.updated;
            } else if (const auto named = store_.events().find(solution.origin.id);
                       named && named->event.kind == solution.origin.kind && named->event.kind != EventKind::actual) {
                solution.same_as = named->founder;  // scenarios and exercises go by their ids alone
            }
            solution.arrival = arrival = arrival == 0 ? store_.solutions().next_arrival() : arrival;
            add_solution(solution, receipts.size());
            receipt.entry = solution.entry;
            changed.push_back(std::move(solution));
        }
        settle(changed, inlet.name, receipts);
        for (const auto& unread : inputs.unread_origins) {
            if (inlet.kind != Inlet::Kind::post) {
                pass_over(store_, settings_,
                          {inlet.name, unread.id, message("unreadable_input", unread.problem), unread.magnitude,
                           unread.epicentre},
                          !inlet.is_history);
            }
        }
        for (const auto& id : inputs.withdrawn_ids) {
            const auto stored = store_.events().find_survivor(id);
            for (const auto& solution :
                 stored ? store_.solutions().of_event(stored->event.id) : std::vector<Solution>()) {
                if (solution.origin.id == id && !solution.is_withdrawn && !solution.is_direct() &&
                    (inlet.kind != Inlet::Kind::feed || solution.source == inlet.name)) {
                    receipts.push_back(withdraw(solution));
                }
            }
        }
    });
    return receipts;
}

Receipt Intake::withdraw(const Solution& solution) {
    Receipt receipt{.entry = solution.entry};
    store_.transaction([&] {
        const auto held = store_.solutions().find(solution.entry);
        if (!held || held->origin.id != solution.origin.id) {
            return;  // the source has renamed it in the meantime
        }
        Solution withdrawn = *held;
        withdrawn.is_withdrawn = true;
        withdrawn.arrival = store_.solutions().next_arrival();
        store_.solutions().save(withdrawn);
        settle({*held, withdrawn}, held->source, {&receipt, 1});
    });
    return receipt;
}

Receipt Intake::submit_observations(const std::string& address, const Observations& observations,
                                    const Sender& sender) {
    return submit_facts(address, observations, sender, false);
}

Receipt Intake::submit_records(const std::string& address, const RecordedStations& recorded, const Sender& sender) {
    Receipt receipt;
    store_.transaction([&] {
        receipt = submit_facts(address, {recorded.stations, {}}, sender, true);
        const std::int64_t arrival = store_.solutions().next_arrival();
        for (const auto& [station, document] : recorded.details) {
            store_.observations().save_record(receipt.entry, station, arrival, document);
        }
    });
    return receipt;
}

Receipt Intake::submit_facts(const std::string& address, const Observations& observations, const Sender& sender,
                             bool are_measured) {
    require_within_limits(observations.stations.size(), observations.reports.size());
    Receipt receipt;
    store_.transaction([&] {
        const Solution solution = solution_at(address);
        receipt = {solution.event_id, false, 0, check_coordinates(observations, solution.origin.hypocentre.location),
                   solution.entry};
        if (observations.size() == 0) {
            return;
        }
        const std::int64_t arrival = store_.solutions().next_arrival();
        auto facts = facts_of(observations, solution.entry, sender, arrival);
        for (auto& fact : facts) {
            fact.event_id = solution.event_id;
            fact.time = are_measured ? fact.time : std::nullopt;
        }
        receipt.changed = place_new_facts(store_, settings_.intake, std::move(facts))[solution.event_id];
        if (solution.event_id.empty()) {
            receipt.notes.push_back(fmt::format("{} is in no event, so its observations wait", solution.origin.id));
            return;
        }
        store_.observations().require_within_limits(solution.event_id);
        if (sender.precedence >= Precedence::posted && receipt.changed < observations.size()) {
            if (const auto unused = store_.observations().count_unused(solution.event_id, solution.entry, arrival)) {
                receipt.notes.push_back(
                    fmt::format("{} of these are stored but not used: another sender's value is preferred, or the peak "
                                "is another earthquake's",
                                unused));
            }
        }
    });
    return receipt;
}

Receipt Intake::withdraw_observations(const std::string& address, const Observations& observations,
                                      const Sender& sender) {
    Receipt receipt;
    store_.transaction([&] {
        const Solution solution = solution_at(address);
        receipt.event_id = solution.event_id;
        const auto facts = facts_of(observations, solution.entry, sender, 0);
        receipt.changed = store_.observations().remove(receipt.event_id, facts)[receipt.event_id];
        if (receipt.changed > 0) {
            std::ranges::all_of(facts, &ObservationFact::is_public)
                ? store_.events().mark_changed_by_the_public(receipt.event_id)
                : store_.events().mark_changed(receipt.event_id);
        }
    });
    return receipt;
}

Receipt Intake::submit_rupture(const std::string& address, const Rupture& rupture) {
    Receipt receipt;
    store_.transaction([&] {
        Solution solution = solution_at(address);
        receipt = {.event_id = solution.event_id, .entry = solution.entry};
        const Event before = store_.events().find(solution.event_id).value_or(StoredEvent{solution.origin}).event;
        Event event = before;
        if (attach_rupture(event, rupture)) {
            receipt.notes.emplace_back("the rupture was read as lat, lon, depth, which puts it at the epicentre");
        }
        if (event != before || !solution.attached_rupture ||
            solution.attached_rupture->event.rupture != event.rupture) {
            solution.attached_rupture = {event, store_.solutions().next_arrival()};
            store_.solutions().save(solution);
            settle({solution}, "", {&receipt, 1});
        }
    });
    return receipt;
}

std::vector<Receipt> Intake::submit_timed_peaks(const std::vector<Station>& stations, const std::string& sender) {
    std::vector<Receipt> receipts;
    store_.transaction([&] {
        auto facts = facts_of({stations, {}}, "", {sender, Precedence::timed}, store_.now().time_since_epoch().count());
        store_.observations().look_up_events(facts);
        for (const auto& [event_id, changed] : place_new_facts(store_, settings_.intake, std::move(facts))) {
            receipts.push_back({event_id, false, changed});
            store_.observations().require_within_limits(event_id);
        }
        if (store_.observations().held_count() > max_held_peaks) {
            throw InputError("stations",
                             fmt::format("would make more than {} peaks wait for an event; post only triggered peaks",
                                         max_held_peaks));
        }
    });
    return receipts;
}

}  // namespace vshake
