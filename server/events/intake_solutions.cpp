// The part of Intake that deals with agencies' solutions.

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <numeric>

#include "server/events/association.hpp"
#include "server/events/documents.hpp"
#include "server/events/intake.hpp"
#include "server/events/timed_peaks.hpp"

namespace vshake {
namespace {

/// No revision moves an origin this far in time: the id is then another agency's, for another earthquake.
constexpr std::chrono::hours id_collision_gap{25};

std::optional<Solution> solution_from(Store& store, const std::string& event_id, const std::string& source) {
    const auto solutions = store.solutions().of_event(event_id);
    const auto found = std::ranges::find(solutions, source, &Solution::source);
    return found == solutions.end() ? std::nullopt : std::optional(*found);
}

/// Where the source does not date its solutions, the later to arrive is the newer, unless it comes under an id that
/// the source has since replaced.
bool is_outdated(const Solution& arrived, const Solution& held, bool is_id_known) {
    if (arrived.updated && held.updated) {
        return *arrived.updated < *held.updated;
    }
    return is_id_known && arrived.origin.id != held.origin.id && !held.is_withdrawn;
}

/// Known ids come first, so that an aftershock listed ahead of its main shock cannot claim that one's event.
std::vector<std::size_t> best_matches_first(Store& store, const IntakeSettings& settings,
                                            const std::vector<Event>& origins) {
    std::vector<double> misfits_km(origins.size());
    std::ranges::transform(origins, misfits_km.begin(), [&](const Event& origin) -> double {
        if (store.events().find(origin.id)) {
            return -1;
        }
        const auto match = find_same_earthquake(store, settings, origin, {});
        return match ? match->misfit_km : INFINITY;
    });
    std::vector<std::size_t> order(origins.size());
    std::iota(order.begin(), order.end(), 0);
    std::ranges::stable_sort(order, {}, [&](std::size_t i) { return misfits_km[i]; });
    return order;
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
            listed_ids.insert(inputs.events[i].id);
        }
    }
    std::vector<Receipt> receipts(inputs.events.size());
    store_.transaction([&] {
        for (const auto i : best_matches_first(store_, settings_, inputs.events)) {
            const OriginNote& note = inputs.origin_notes.at(i);
            const std::string& source =
                inlet.kind == Inlet::Kind::feed || note.agency.empty() ? inlet.name : note.agency;
            const Solution solution{inputs.events[i], source,
                                    note.agency,      note.updated,
                                    store_.now(),     note.is_withdrawn || !note.non_earthquake_type.empty()};
            auto own = listed_ids.extract(solution.origin.id);
            receipts[i] = submit_solution(solution, note, inlet, listed_ids);
            listed_ids.insert(std::move(own));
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

Receipt Intake::submit_solution(const Solution& solution, const OriginNote& note, const Inlet& inlet,
                                const std::set<std::string>& other_listed_ids) {
    const auto stored = event_of(solution, note, other_listed_ids);
    Receipt receipt{stored ? stored->event.id : "", !stored};
    if (stored) {
        if (inlet.kind == Inlet::Kind::watched_folder && is_withdrawn_by_feed(receipt.event_id, solution.origin.id)) {
            receipt.notes.push_back(solution.origin.id + ": not used, as a feed has withdrawn it");
            return receipt;
        }
        const auto held = solution_from(store_, receipt.event_id, solution.source);
        if (held && held->origin == solution.origin && held->is_withdrawn == solution.is_withdrawn &&
            held->updated == solution.updated) {
            return receipt;
        }
        // Withdrawing a duplicate says nothing against the solution that the source keeps.
        const bool withdraws_another = solution.is_withdrawn && (!held || held->origin.id != solution.origin.id);
        if (withdraws_another ||
            (held && is_outdated(solution, *held, store_.events().find(solution.origin.id).has_value()))) {
            receipt.notes.push_back(fmt::format("{}: not used, as the solution held from {} is newer",
                                                solution.origin.id, solution.source));
            return receipt;
        }
    } else if (auto reason = reason_to_pass_over(solution, inlet); !reason.empty()) {
        return {"", false, 0, {fmt::format("{}: no event was made, as {}", solution.origin.id, reason)}};
    } else {
        Event origin = solution.origin;
        receipt.event_id = origin.id = unused_id(store_, origin.id);
        save_origin(std::nullopt, origin, false);
    }
    store_.solutions().save(receipt.event_id, solution);
    auto aliases = note.other_ids;
    aliases.push_back(solution.origin.id);
    for (const auto& alias : aliases) {
        if (store_.events().add_alias(receipt.event_id, alias)) {
            store_.after_commit([this, id = receipt.event_id, alias] { index_.add_alias(id, alias); });
        }
    }
    receipt.changed = !stored || follow_solutions(*stored, solution) ? 1 : 0;
    return receipt;
}

std::optional<StoredEvent> Intake::event_of(const Solution& solution, const OriginNote& note,
                                            const std::set<std::string>& other_listed_ids) {
    const Event& origin = solution.origin;
    auto ids = note.other_ids;
    ids.insert(ids.begin(), origin.id);
    for (const auto& id : ids) {
        auto stored = store_.events().find(id);
        if (stored && stored->event.kind == origin.kind &&
            (origin.kind != EventKind::actual ||
             std::chrono::abs(stored->event.time - origin.time) < id_collision_gap)) {
            return stored;
        }
    }
    const auto match = origin.kind == EventKind::actual
                           ? find_same_earthquake(store_, settings_, origin, other_listed_ids)
                           : std::nullopt;
    return match ? std::optional(match->stored) : std::nullopt;
}

std::string Intake::reason_to_pass_over(const Solution& solution, const Inlet& inlet) const {
    if (solution.is_withdrawn) {
        return "its source has withdrawn it, or calls it no earthquake";
    }
    if (inlet.kind == Inlet::Kind::post) {
        return "";
    }
    if (!settings_.region.contains(solution.origin.hypocentre.location)) {
        return "it lies outside the region of [intake]";
    }
    return solution.origin.magnitude.value_or(settings_.min_magnitude) < settings_.min_magnitude
               ? "it is below intake.min_magnitude"
               : "";
}

Receipt Intake::withdraw(const Solution& solution) {
    Receipt receipt;
    store_.transaction([&] {
        const auto stored = event_of(solution, {}, {});
        const auto held = stored ? solution_from(store_, stored->event.id, solution.source) : std::nullopt;
        if (!held || held->origin.id != solution.origin.id) {
            return;  // the source has replaced it in the meantime
        }
        Solution withdrawn = solution;
        withdrawn.is_withdrawn = true;
        store_.solutions().save(stored->event.id, withdrawn);
        receipt = {stored->event.id, false, follow_solutions(*stored, withdrawn) ? 1U : 0U};
    });
    return receipt;
}

bool Intake::is_from_feed(const Solution& solution) const {
    return std::ranges::count(feeds_, solution.source, &FeedSettings::name) > 0;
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
    return withdraw_copies(stored.event.id, latest) || has_changed;
}

bool Intake::follow_preferred(const StoredEvent& stored, const Solution& latest) {
    const std::string& id = stored.event.id;
    const auto solutions = store_.solutions().of_event(id);
    const Solution* preferred = preferred_solution(solutions, settings_.priority);
    const auto set_cancelled = [&](Canceller canceller, const char* action, const char* detail) {
        store_.events().set_cancelled(id, canceller);
        store_.operations().record({store_.now(), latest.source, action, id, detail});
        mark_event_changed(store_, id);
        reassign_peaks_after(store_, settings_, stored.event.time);
    };
    if (preferred == nullptr) {
        const bool cancels = stored.status == MapStatus::automatic && !stored.is_posted_directly;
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
    const bool is_decisive = latest.is_withdrawn ? was_preferred_until_withdrawn(solutions, latest.source, settings_)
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
