#include "server/events/reconciler.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <map>

#include "server/events/alarms.hpp"
#include "server/events/documents.hpp"

namespace vshake {
namespace {

/// Loads every solution that can bear on the given ones, however long the chain, and no others.
std::vector<Solution> linked_solutions(Store& store, const IntakeSettings& settings, std::vector<Solution> to_follow) {
    using std::chrono::minutes;
    std::map<std::string, Solution> found;
    std::map<UtcTime, std::vector<Solution>> by_minute;
    std::set<std::string> events{""};
    const auto add = [&](const Solution& solution) {
        if (found.try_emplace(solution.entry, solution).second) {
            to_follow.push_back(solution);
        }
    };
    while (!to_follow.empty()) {
        const Solution one = std::move(to_follow.back());
        to_follow.pop_back();
        for (const auto& entry : {one.entry, one.same_as, one.decision.into}) {
            if (const auto named =
                    entry.empty() || found.contains(entry) ? std::nullopt : store.solutions().find(entry)) {
                add(*named);
            }
        }
        if (events.insert(one.event_id).second) {
            std::ranges::for_each(store.solutions().of_event(one.event_id), add);
        }
        for (UtcTime start = std::chrono::floor<minutes>(one.origin.time - max_link_interval(settings));
             start <= one.origin.time + max_link_interval(settings); start += minutes(1)) {
            if (!by_minute.contains(start)) {
                by_minute[start] = store.solutions().between(start, start + minutes(1));
            }
            for (const auto& other : by_minute[start]) {
                if (!found.contains(other.entry) && may_be_linked(one, other, settings)) {
                    add(other);
                }
            }
        }
    }
    std::vector<Solution> solutions;
    std::ranges::transform(found, std::back_inserter(solutions), [](auto& entry) { return std::move(entry.second); });
    return solutions;
}

/// Saves each fact in the event that owns it. If `changed` is null, the facts are new. Otherwise they are stored
/// already, and `changed` has the ids of the events that have changed.
ChangeCounts place_facts(Store& store, const IntakeSettings& settings, std::vector<ObservationFact> facts,
                         const std::set<std::string>* changed) {
    std::ranges::stable_sort(facts, {}, &ObservationFact::time);
    const std::chrono::seconds window(settings.peak_window_s);
    const auto first_timed =
        std::ranges::find_if(facts, [](const ObservationFact& fact) { return fact.time.has_value(); });
    const auto events = first_timed == facts.end()
                            ? std::vector<StoredEvent>()
                            : store.events().actual_between(first_timed->time.value() - window,
                                                            facts.back().time.value() + origin_time_tolerance);
    std::map<std::string, std::optional<StoredEvent>> addressees;
    std::vector<std::pair<ObservationFact, std::string>> moves;
    for (auto& fact : facts) {
        const auto [addressee, is_first] = addressees.try_emplace(fact.is_timed() ? "" : fact.address);
        if (is_first && !fact.is_timed()) {
            addressee->second = store.events().find(store.solutions().find(fact.address).value().event_id);
        }
        const StoredEvent* intended = addressee->second ? &*addressee->second : nullptr;
        const StoredEvent* event = intended;
        if (fact.time && (fact.is_timed() || (intended != nullptr && intended->event.kind == EventKind::actual))) {
            // If a peak's owner has not changed, only an event that has changed can take the peak from it.
            const bool asks_all = changed == nullptr || !fact.is_timed() || changed->contains(fact.event_id);
            std::vector<const StoredEvent*> rivals;
            for (auto one = std::ranges::lower_bound(events, *fact.time - window, {},
                                                     [](const StoredEvent& stored) { return stored.event.time; });
                 one != events.end() && one->event.time <= *fact.time + origin_time_tolerance; ++one) {
                if (asks_all || one->event.id == fact.event_id || changed->contains(one->event.id)) {
                    rivals.push_back(&*one);
                }
            }
            const auto kind = fact.key.ends_with(unlocated_source) ? Shaking::Kind::unlocated : Shaking::Kind::peak;
            event = owner({kind, fact.location, *fact.time, intended}, rivals, settings);
            // If a record was cut for one earthquake but its peak is another's, it goes to neither, since it may hold
            // only a part of the other's shaking.
            event = intended != nullptr && event != intended ? nullptr : event;
        }
        if (std::string id = event == nullptr ? "" : event->event.id; changed == nullptr || id != fact.event_id) {
            moves.emplace_back(std::move(fact), std::move(id));
        }
    }
    ChangeCounts counts = store.observations().save(moves);
    const bool is_public = std::ranges::all_of(moves, [](const auto& move) { return move.first.is_public(); });
    for (const auto& [id, count] : counts) {
        if (count > 0) {
            is_public ? store.events().mark_changed_by_the_public(id) : store.events().mark_changed(id);
        }
    }
    return counts;
}

class Reconciler {
public:
    Reconciler(Store& store, VersionIndex& index, const Settings& settings, const std::string& actor)
        : store_(store), index_(index), settings_(settings), actor_(actor) {}

    Reconciled run(const std::vector<Solution>& changed) {
        const auto solutions = linked_solutions(store_, settings_.intake, changed);
        std::set<std::string> ids{""};
        for (const auto& solution : solutions) {
            if (ids.insert(solution.event_id).second) {
                auto events = store_.events().superseded_by(solution.event_id);
                events.push_back(store_.events().find(solution.event_id).value());
                for (auto& stored : events) {
                    by_founder_[stored.founder] = std::move(stored);
                }
            }
        }
        const auto checked_before = store_.checks().events_by_address();
        result_.earthquakes = associate(solutions, settings_.intake);
        for (auto& quake : result_.earthquakes) {
            move_members(quake, write_events(quake));
        }
        move_observations();
        if (!checked_before.empty()) {
            follow_checks(checked_before);
        }
        for (const auto& id : survivors_) {
            add_notice(store_, "event", id);
            // The publisher announces it, even if the map stays the same. Doing so here when no map is owed would let
            // the public's answers decide when subscribers hear of a merge.
            store_.events().mark_changed_keeping_review(id, true);
        }
        for (const auto& quake : result_.earthquakes) {
            list_unused_solutions(store_, settings_, quake);
            check_alarm(store_, settings_, quake);
        }
        for (const auto& id : result_.changed_events) {
            add_notice(store_, "event", id);
        }
        return std::move(result_);
    }

private:
    /// Gives the earthquake one event, and returns its id; or "" if it is to have none.
    std::string write_events(const Earthquake& quake) {
        // The first event in this order survives. An event that an operator merged away comes last. Otherwise a
        // directly posted id comes first, since its sender goes on using it; then a live event; then one that an
        // operator has acted on; and then the oldest.
        std::map<std::tuple<bool, bool, bool, bool, bool, UtcTime, std::string>, StoredEvent> founded;
        for (const auto& member : quake.members) {
            if (member.is_direct() && member.same_as.empty() && !by_founder_.contains(member.entry)) {
                create_event(quake, member);
            }
            if (const auto found = by_founder_.find(member.entry); found != by_founder_.end()) {
                const StoredEvent& stored = found->second;
                founded[{member.is_merged_in, !member.is_direct(), !stored.superseded_by.empty(),
                         stored.status == MapStatus::cancelled, member.decision.event.id != stored.event.id,
                         stored.created, stored.event.id}] = stored;
            }
        }
        if (founded.empty()) {
            // A solution that qualifies by itself is preferred as the founder. Otherwise a later split could leave the
            // event with only solutions that are too small or too far away.
            const Member& founder = *std::ranges::min_element(
                quake.members, {}, [](const Member& one) { return std::pair(!one.same_as.empty(), !one.qualifies); });
            return quake.qualifies && quake.cancelled_by != Canceller::source ? create_event(quake, founder) : "";
        }
        StoredEvent survivor = founded.begin()->second;
        std::string id = survivor.event.id;
        survivor.event = quake.origin;
        survivor.event.id = id;
        survivor.cancelled_by = quake.cancelled_by;
        survivor.superseded_by = "";
        for (const auto& [order, before] : founded) {
            StoredEvent superseded = before;
            superseded.superseded_by = id;
            write_change(before, before.event.id == id ? survivor : superseded, quake);
        }
        return id;
    }

    std::string create_event(const Earthquake& quake, const Member& founder) {
        // A solution that leaves an event takes its own id along.
        carried_aliases_[founder.entry] = take_aliases(founder);
        StoredEvent stored{.event = quake.origin, .cancelled_by = quake.cancelled_by, .founder = founder.entry};
        std::string& id = stored.event.id = founder.origin.id;
        for (int number = 2; store_.events().entry_named(id); ++number) {
            id = fmt::format("{}-{}", founder.origin.id.substr(0, max_event_id_bytes - 8), number);
        }
        store_.events().save(stored);
        store_.events().mark_changed(id);
        result_.new_events.insert(id);
        note_change(stored.event);
        return (by_founder_[founder.entry] = stored).event.id;
    }

    void write_change(const StoredEvent& before, const StoredEvent& after, const Earthquake& quake) {
        const std::string& id = after.event.id;
        if (std::tie(before.event, before.cancelled_by, before.superseded_by) ==
            std::tie(after.event, after.cancelled_by, after.superseded_by)) {
            return;
        }
        const auto record = [&](const std::string& actor, const char* action, const std::string& detail) {
            store_.operations().record({store_.now(), actor, action, id, detail});
        };
        store_.events().save(after);
        store_.events().mark_changed(id);
        note_change(before.event);
        note_change(after.event);
        if (before.superseded_by != after.superseded_by) {
            set_alias(id, after.superseded_by);
            record("vshake", after.superseded_by.empty() ? "split" : "supersede",
                   after.superseded_by.empty() ? "from " + before.superseded_by : "by " + after.superseded_by);
            for (const auto& other : {before.superseded_by, after.superseded_by}) {
                if (!other.empty()) {
                    survivors_.insert(other);
                    if (store_.operations().has_rules(id)) {
                        store_.events().mark_changed(other);
                    }
                }
            }
        } else if (before.cancelled_by == Canceller::nobody && after.cancelled_by == Canceller::source) {
            record(actor_.empty() ? "vshake" : actor_, "cancel", "every source has withdrawn the event");
        } else if (before.cancelled_by != Canceller::nobody && after.cancelled_by == Canceller::nobody &&
                   !actor_.empty()) {
            record(actor_, "restore", "a source lists the event again");
        }
        if (before.event.rupture && !after.event.rupture && !quake.rupture_problem.empty()) {
            record("vshake", "drop rupture", "it does not fit the revised origin: " + quake.rupture_problem);
        }
    }

    void note_change(const Event& event) {
        result_.changed_events.insert(event.id);
        changed_times_.insert(event.time);
    }

    void move_members(Earthquake& quake, const std::string& id) {
        for (auto& member : quake.members) {
            auto aliases = carried_aliases_[member.entry];
            if (member.event_id != id) {
                // A withdrawn solution that is left in no event keeps its ids, so that posts to them wait for it.
                if (!id.empty() || !member.qualifies) {
                    std::ranges::copy(take_aliases(member), std::back_inserter(aliases));
                }
                if (!member.event_id.empty() && !id.empty()) {
                    store_.operations().record(
                        {store_.now(), "vshake", "move solution", id,
                         fmt::format("{} from {} no longer fits {} best", member.origin.id,
                                     member.is_direct() ? "a post" : member.source, member.event_id)});
                }
                store_.solutions().set_event(member.entry, member.event_id = id);
                std::ranges::move(store_.observations().addressed_to(member.entry), std::back_inserter(to_place_));
            }
            aliases.push_back(member.origin.id);
            aliases.insert(aliases.end(), member.other_ids.begin(), member.other_ids.end());
            for (const auto& alias : aliases) {
                if (!id.empty() && store_.events().add_alias(id, alias, member.entry)) {
                    set_alias(alias, id);
                }
            }
        }
    }

    std::vector<std::string> take_aliases(const Member& member) {
        auto aliases = store_.events().take_aliases(member.entry);
        for (const auto& alias : aliases) {
            set_alias(alias, "");
        }
        return aliases;
    }

    void set_alias(const std::string& alias, const std::string& id) {
        store_.after_commit([&index = index_, alias, id] { index.set_alias(alias, id); });
    }

    /// Checks are stored under the id that they were posted to. If such an id has moved to another event, both events
    /// need a new map.
    void follow_checks(const std::map<std::string, std::string>& before) {
        std::vector<std::pair<std::string, std::string>> moved;
        std::ranges::set_symmetric_difference(before, store_.checks().events_by_address(), std::back_inserter(moved));
        for (const auto& entry : moved) {
            store_.events().mark_changed_keeping_review(entry.second, true);
        }
    }

    /// Assigns observations again: those addressed to a solution that has moved, and the peaks that a changed event
    /// could own.
    void move_observations() {
        UtcTime loaded_until = UtcTime::min();
        for (const UtcTime time : changed_times_) {
            const UtcTime first = std::max(time - origin_time_tolerance, loaded_until);
            loaded_until = time + std::chrono::seconds(settings_.intake.peak_window_s);
            std::ranges::move(store_.observations().between(first, loaded_until), std::back_inserter(to_place_));
        }
        for (const auto& quake : result_.earthquakes) {
            for (const auto& member : quake.members) {
                if (result_.changed_events.contains(member.event_id)) {
                    std::ranges::move(store_.observations().measured_for(member.entry), std::back_inserter(to_place_));
                }
            }
        }
        const auto identity = [](const ObservationFact& it) {
            return std::tie(it.address, it.list, it.key, it.sender.name);
        };
        std::ranges::sort(to_place_, {}, identity);
        const auto is_same = [&](const auto& one, const auto& other) { return identity(one) == identity(other); };
        to_place_.erase(std::unique(to_place_.begin(), to_place_.end(), is_same), to_place_.end());
        place_facts(store_, settings_.intake, std::move(to_place_), &result_.changed_events);
    }

    Store& store_;
    VersionIndex& index_;
    const Settings& settings_;
    const std::string& actor_;
    std::map<std::string, StoredEvent> by_founder_;
    std::map<std::string, std::vector<std::string>> carried_aliases_;  // by entry
    std::set<std::string> survivors_;                                  // of a merge or a split
    std::set<UtcTime> changed_times_;
    std::vector<ObservationFact> to_place_;
    Reconciled result_;
};

}  // namespace

Reconciled reconcile(Store& store, VersionIndex& index, const Settings& settings, const std::vector<Solution>& changed,
                     const std::string& actor) {
    return Reconciler(store, index, settings, actor).run(changed);
}

ChangeCounts place_new_facts(Store& store, const IntakeSettings& settings, std::vector<ObservationFact> facts) {
    return place_facts(store, settings, std::move(facts), nullptr);
}

std::optional<StoredEvent> find_twin(Store& store, const IntakeSettings& settings, const Event& event) {
    auto twins = store.events().standing_between(event.time - max_link_interval(settings),
                                                 event.time + max_link_interval(settings));
    std::erase_if(twins, [&](const StoredEvent& other) {
        return event.kind != EventKind::actual || other.event.id == event.id ||
               !are_twins(event, other.event, settings);
    });
    const auto gap = [&](const StoredEvent& other) { return std::chrono::abs(other.event.time - event.time); };
    return twins.empty() ? std::nullopt : std::optional(std::ranges::min(twins, {}, gap));
}

}  // namespace vshake
