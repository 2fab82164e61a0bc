// The part of Intake that deals with agencies' solutions.

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <numeric>

#include "core/base/text.hpp"
#include "server/events/association.hpp"
#include "server/events/documents.hpp"
#include "server/events/intake.hpp"
#include "server/events/passed_over.hpp"
#include "server/events/timed_peaks.hpp"

namespace vshake {
namespace {

/// A solution moves only to a better fit, so moving ends by itself. This bounds it all the same.
constexpr int max_moves = 100;

/// Where the source does not date its solutions, the later to arrive is the newer, unless it comes under an id that
/// the source has since replaced.
bool is_outdated(const Solution& arrived, const Solution& held, bool is_id_known) {
    if (arrived.updated && held.updated) {
        return *arrived.updated < *held.updated;
    }
    return is_id_known && arrived.origin.id != held.origin.id && !held.is_withdrawn;
}

/// Known ids come first, so that an aftershock listed ahead of its main shock cannot claim that one's event. What may
/// be a duplicate comes last, so that it finds the event that it repeats.
std::vector<std::size_t> best_matches_first(Store& store, const IntakeSettings& settings, const Inputs& inputs) {
    std::vector<std::pair<bool, double>> ranks;
    for (std::size_t i = 0; i < inputs.events.size(); ++i) {
        const Event& origin = inputs.events[i];
        const auto match = store.events().find(origin.id) ? std::optional(Match{.misfit_km = -1})
                                                          : find_same_earthquake(store, settings, origin, true);
        ranks.emplace_back(inputs.origin_notes.at(i).may_be_duplicate, match ? match->misfit_km : INFINITY);
    }
    std::vector<std::size_t> order(ranks.size());
    std::iota(order.begin(), order.end(), 0);
    std::ranges::stable_sort(order, {}, [&](std::size_t i) { return ranks[i]; });
    return order;
}

std::string full_id_of(const Inputs& inputs, std::size_t index) {
    const std::string& id = inputs.origin_notes.at(index).source_id;
    return id.empty() ? inputs.events.at(index).id : id;
}

Message reason_for_withdrawal(const OriginNote& note) {
    if (!note.non_earthquake_type.empty()) {
        return message("not_an_earthquake", in_quotes(note.non_earthquake_type));
    }
    return note.may_be_duplicate ? message("duplicate_origin") : message("withdrawn_by_source");
}

bool was_preferred_until_withdrawn(std::vector<Solution> solutions, const std::string& source,
                                   const IntakeSettings& settings) {
    std::ranges::find(solutions, source, &Solution::source)->is_withdrawn = false;
    return preferred_solution(solutions, settings.priority)->source == source;
}

std::string unused_id(Store& store, const std::string& wanted) {
    std::string id = wanted;
    for (int number = 2; store.events().find(id); ++number) {
        id = fmt::format("{}-{}", wanted.substr(0, max_event_id_bytes - 8), number);
    }
    return id;
}

}  // namespace

std::vector<Receipt> Intake::submit_solutions(const Inputs& inputs, const Inlet& inlet) {
    std::set<std::string> listed_ids;
    for (std::size_t i = 0; i < inputs.events.size(); ++i) {
        if (!inputs.origin_notes.at(i).is_withdrawn) {
            listed_ids.insert(full_id_of(inputs, i));
        }
    }
    std::vector<Receipt> receipts(inputs.events.size());
    store_.transaction([&] {
        for (const auto i : best_matches_first(store_, settings_.intake, inputs)) {
            const OriginNote& note = inputs.origin_notes.at(i);
            const std::string& source =
                inlet.kind == Inlet::Kind::feed || note.agency.empty() ? inlet.name : note.agency;
            const Solution solution{inputs.events[i],     source,
                                    note.agency,          note.updated,
                                    store_.now(),         note.is_withdrawn || !note.non_earthquake_type.empty(),
                                    full_id_of(inputs, i)};
            auto own = listed_ids.extract(solution.source_id);
            receipts[i] = submit_solution(solution, note, inlet, listed_ids);
            listed_ids.insert(std::move(own));
        }
        for (const auto& unread : inputs.unread_origins) {
            if (inlet.kind != Inlet::Kind::post) {
                pass_over(store_, settings_,
                          {inlet.name, unread.id, message("unreadable_input", unread.problem), unread.magnitude,
                           unread.epicentre},
                          !inlet.is_history);
            }
        }
        for (const auto& id : inputs.withdrawn_ids) {
            const auto stored = store_.events().find(id);
            for (const auto& solution : store_.solutions().of_event(stored ? stored->event.id : "")) {
                if (solution.origin.id == id && !solution.is_withdrawn &&
                    (inlet.kind != Inlet::Kind::feed || solution.source == inlet.name)) {
                    receipts.push_back(withdraw(solution));
                }
            }
        }
    });
    return receipts;
}

Receipt Intake::submit_solution(Solution solution, const OriginNote& note, const Inlet& inlet,
                                const std::set<std::string>& listed_ids) {
    const auto home = find_home(store_, settings_.intake, solution, note.other_ids, listed_ids);
    const auto held = home ? solution_from(store_, home->stored.event.id, solution.source) : std::nullopt;
    const bool is_revision = held && is_same_entry(*held, solution);
    if (note.may_be_duplicate) {
        // A change to that type is an operator's decision. From the first, it means a duplicate only if there is a
        // twin.
        solution.is_withdrawn =
            is_revision ? !held->is_typed_other
                        : find_same_earthquake(store_, settings_.intake, solution.origin, false).has_value();
        solution.is_typed_other = !solution.is_withdrawn;
    }
    Receipt receipt{home ? home->stored.event.id : ""};
    const bool is_feed = inlet.kind == Inlet::Kind::feed;
    if (is_revision && held->origin == solution.origin && held->is_withdrawn == solution.is_withdrawn &&
        held->source_id == solution.source_id && held->is_typed_other == solution.is_typed_other &&
        (held->updated == solution.updated || is_feed)) {
        return receipt;
    }
    if (const auto reason = reason_to_pass_over(solution, note, inlet, home)) {
        report_passed_over(solution, inlet, *reason);
        receipt.notes.push_back(
            fmt::format("{}: {}, as {}", solution.origin.id, home ? "not used" : "no event was made", reason->message));
        return receipt;
    }
    if (held && is_feed && solution.updated < held->updated) {
        solution.updated = solution.received;  // an operator has gone back to an earlier origin, and that is the news
    }
    receipt = house(solution, home, note.other_ids);
    take_back(store_, inlet.name, solution.source_id);
    if (inlet.kind != Inlet::Kind::post) {
        check_origin_time(store_, settings_, inlet.name, solution.origin);
    }
    if (solution.is_withdrawn && note.may_be_duplicate) {
        report_passed_over(solution, inlet, reason_for_withdrawal(note));
    }
    rehouse_strays(solution.origin.time);
    if (held && held->origin.time != solution.origin.time) {
        rehouse_strays(held->origin.time);
    }
    return receipt;
}

std::optional<Message> Intake::reason_to_pass_over(const Solution& solution, const OriginNote& note, const Inlet& inlet,
                                                   const std::optional<Match>& home) {
    const auto held = home ? solution_from(store_, home->stored.event.id, solution.source) : std::nullopt;
    // Withdrawing a duplicate says nothing against the solution that the source keeps.
    if (solution.is_withdrawn && (!held || held->origin.id != solution.origin.id)) {
        return reason_for_withdrawal(note);
    }
    if (home && inlet.kind == Inlet::Kind::watched_folder &&
        is_withdrawn_by_feed(home->stored.event.id, solution.origin.id)) {
        return message("withdrawn_by_feed");
    }
    // What a feed lists now is its word, whatever its dates say. A file or a post can be late.
    if (held && !home->displaced && inlet.kind != Inlet::Kind::feed &&
        is_outdated(solution, *held, store_.events().find(solution.origin.id).has_value())) {
        return message("outdated_origin", solution.source);
    }
    if (home || inlet.kind == Inlet::Kind::post) {
        return std::nullopt;
    }
    if (!settings_.intake.region.contains(solution.origin.hypocentre.location)) {
        return has_swapped_coordinates(settings_, solution.origin.hypocentre.location) ? message("swapped_coordinates")
                                                                                       : message("outside_region");
    }
    const double least = settings_.intake.min_magnitude;
    return solution.origin.magnitude.value_or(least) < least ? std::optional(message("below_min_magnitude"))
                                                             : std::nullopt;
}

void Intake::report_passed_over(const Solution& solution, const Inlet& inlet, const Message& reason) {
    if (inlet.kind == Inlet::Kind::post) {
        return;
    }
    const Event& origin = solution.origin;
    const bool is_cause_for_alarm = origin.kind == EventKind::actual && !inlet.is_history &&
                                    reason.code != "withdrawn_by_feed" &&
                                    !find_same_earthquake(store_, settings_.intake, origin, false);
    pass_over(store_, settings_, {inlet.name, solution.source_id, reason, origin.magnitude, origin.hypocentre.location},
              is_cause_for_alarm);
}

Receipt Intake::house(Solution solution, const std::optional<Match>& home, std::vector<std::string> aliases) {
    Receipt receipt{home ? home->stored.event.id : unused_id(store_, solution.origin.id), !home, 1};
    const auto held = home ? solution_from(store_, receipt.event_id, solution.source) : std::nullopt;
    solution.is_founder = !home || (held && held->is_founder);
    if (!home) {
        Event origin = solution.origin;
        origin.id = receipt.event_id;
        save_origin(std::nullopt, origin, false);
    }
    store_.solutions().save(receipt.event_id, solution);
    aliases.push_back(solution.origin.id);
    for (const auto& alias : aliases) {
        if (store_.events().add_alias(receipt.event_id, alias)) {
            store_.after_commit([this, id = receipt.event_id, alias] { index_.add_alias(id, alias); });
        }
    }
    if (home) {
        receipt.changed = follow_solutions(home->stored, solution) ? 1 : 0;
    }
    if (home && home->displaced) {
        const Solution& displaced = *home->displaced;
        store_.events().remove_alias(receipt.event_id, displaced.origin.id);
        store_.after_commit([this, alias = displaced.origin.id] { index_.remove_alias(alias); });
        house(displaced, find_home(store_, settings_.intake, displaced, {}, {solution.source_id}), {});
    }
    return receipt;
}

void Intake::unhouse(const std::string& event_id, Solution solution) {
    // The event first follows its other solutions, as after a withdrawal.
    solution.is_withdrawn = true;
    store_.solutions().save(event_id, solution);
    follow_preferred(existing_event(store_, event_id), solution);
    store_.solutions().remove(event_id, solution.source);
    check_magnitudes(store_, settings_, event_id);
    store_.events().remove_alias(event_id, solution.origin.id);
    store_.after_commit([this, alias = solution.origin.id] { index_.remove_alias(alias); });
}

void Intake::rehouse_strays(UtcTime around) {
    for (int moves = 0; moves < max_moves; ++moves) {
        const auto stray = find_stray(store_, settings_.intake, around);
        if (!stray) {
            return;
        }
        unhouse(stray->event_id, stray->solution);
        const Receipt moved = house(stray->solution, find_home(store_, settings_.intake, stray->solution, {}, {}), {});
        store_.operations().record({store_.now(), "vshake", "move solution", moved.event_id,
                                    fmt::format("{} from {} no longer fits {} best", stray->solution.origin.id,
                                                stray->solution.source, stray->event_id)});
    }
}

Receipt Intake::withdraw(const Solution& solution) {
    Receipt receipt;
    store_.transaction([&] {
        const auto home = find_home(store_, settings_.intake, solution, {}, {});
        auto held = home ? solution_from(store_, home->stored.event.id, solution.source) : std::nullopt;
        if (!held || !is_same_entry(*held, solution)) {
            return;  // the source has replaced it in the meantime
        }
        held->is_withdrawn = true;
        store_.solutions().save(home->stored.event.id, *held);
        receipt = {home->stored.event.id, false, follow_solutions(home->stored, *held) ? 1U : 0U};
    });
    return receipt;
}

bool Intake::is_from_feed(const Solution& solution) const {
    return std::ranges::count(settings_.feeds, solution.source, &FeedSettings::name) > 0;
}

bool Intake::is_withdrawn_by_feed(const std::string& event_id, const std::string& origin_id) {
    return std::ranges::any_of(store_.solutions().of_event(event_id), [&](const Solution& held) {
        return held.is_withdrawn && held.origin.id == origin_id && is_from_feed(held);
    });
}

bool Intake::withdraw_copies(const std::string& event_id, const Solution& latest) {
    if (!latest.is_withdrawn || !is_from_feed(latest)) {
        return false;
    }
    std::size_t changed = 0;
    for (const auto& other : store_.solutions().of_event(event_id)) {
        if (!other.is_withdrawn && other.origin.id == latest.origin.id && !is_from_feed(other)) {
            changed += withdraw(other).changed;
        }
    }
    return changed > 0;
}

bool Intake::follow_solutions(const StoredEvent& stored, const Solution& latest) {
    const bool has_changed = follow_preferred(stored, latest);
    const bool has_withdrawn = withdraw_copies(stored.event.id, latest);
    check_magnitudes(store_, settings_, stored.event.id);
    return has_withdrawn || has_changed;
}

bool Intake::follow_preferred(const StoredEvent& stored, const Solution& latest) {
    const std::string& id = stored.event.id;
    const auto solutions = store_.solutions().of_event(id);
    const Solution* preferred = preferred_solution(solutions, settings_.intake.priority);
    const auto set_cancelled = [&](Canceller canceller, const char* action, const char* detail) {
        store_.events().set_cancelled(id, canceller);
        store_.operations().record({store_.now(), latest.source, action, id, detail});
        mark_event_changed(store_, id);
        reassign_peaks_after(store_, settings_.intake, stored.event.time);
    };
    if (preferred == nullptr) {
        // A review says that the earthquake is real, whatever input has come since.
        const bool cancels =
            stored.status == MapStatus::automatic && !stored.is_posted_directly &&
            std::ranges::count(store_.versions().list(id), MapStatus::reviewed, &StoredVersion::status) == 0;
        if (cancels) {
            set_cancelled(Canceller::source, "cancel", "every source has withdrawn the event");
        }
        return cancels;
    }
    const bool revives = stored.cancelled_by == Canceller::source;
    if (revives) {
        set_cancelled(Canceller::nobody, "restore", "a source lists the event again");
    }
    // News from a lesser source must not undo a correction that was posted directly.
    const bool is_decisive = latest.is_withdrawn
                                 ? was_preferred_until_withdrawn(solutions, latest.source, settings_.intake)
                                 : preferred->source == latest.source;
    Event origin = is_decisive ? preferred->origin : stored.event;
    origin.id = id;
    if (!origin.magnitude) {
        const Event& other = stored.event.magnitude || latest.is_withdrawn ? stored.event : latest.origin;
        origin.magnitude = other.magnitude;
        origin.magnitude_type = other.magnitude_type;
    }
    return save_origin(stored, origin, true) || revives;
}

}  // namespace vshake
