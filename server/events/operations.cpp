#include "server/events/operations.hpp"

#include <fmt/core.h>

#include <functional>

#include "core/base/input_error.hpp"
#include "server/events/documents.hpp"
#include "server/events/reconciler.hpp"

namespace vshake {
namespace {

constexpr std::size_t max_reason_bytes = 500;

std::string describe_rule(const StationRule& rule) {
    return rule.station + (rule.start ? " from " + format_time(*rule.start) : "") +
           (rule.end ? " to " + format_time(*rule.end) : "") + (rule.reason.empty() ? "" : ": " + rule.reason);
}

}  // namespace

std::vector<Receipt> Operations::add_station_rule(const StationRule& rule) {
    if (rule.station.empty()) {
        throw InputError("station", "is empty; give the station's code");
    }
    require_plain_text("station", rule.station, 64);
    require_plain_text("reason", rule.reason, max_reason_bytes);
    if (rule.start && rule.end && *rule.start > *rule.end) {
        throw InputError("end", "is before start");
    }
    std::vector<Receipt> receipts;
    store_.transaction([&] {
        const auto rules_of = [this](const Event& event) {
            return std::pair(store_.operations().excluded_from(event), store_.operations().forced_into(event));
        };
        std::vector<std::pair<Event, decltype(rules_of({}))>> before;
        for (const auto& id : store_.observations().events_with_station(rule.station)) {
            const Event event = existing_event(store_, id).event;
            const bool is_in_range =
                event.time >= rule.start.value_or(event.time) && event.time <= rule.end.value_or(event.time);
            if (rule.event_id.empty() ? is_in_range : rule.event_id == id) {
                before.emplace_back(event, rules_of(event));
            }
        }
        store_.operations().add_rule(rule);
        store_.operations().record({store_.now(), actor_,
                                    rule.excludes ? "exclude station"
                                    : rule.forces ? "force station in"
                                                  : "restore station",
                                    rule.event_id, describe_rule(rule)});
        for (const auto& [event, rules] : before) {
            receipts.push_back({event.id, false, rules_of(event) != rules ? 1U : 0U});
            if (receipts.back().changed > 0) {
                store_.events().mark_changed(event.id);
            }
        }
    });
    return receipts;
}

Receipt Operations::review(const std::string& event_id, int version) {
    Receipt receipt;
    store_.transaction([&] {
        const StoredEvent stored = own_event(store_, event_id);
        receipt.event_id = stored.event.id;
        if (stored.status == MapStatus::cancelled) {
            throw Conflict(stored.superseded_by.empty() ? "The event is cancelled; restore it first"
                                                        : "The event is superseded; review " + stored.superseded_by);
        }
        if (stored.status == MapStatus::reviewed) {
            return;
        }
        const auto latest = store_.versions().latest(receipt.event_id);
        if ((stored.map_state != MapState::published && !stored.owes_only_checks) || !latest ||
            latest->number != version) {
            throw Conflict(fmt::format(
                "Version {} does not include the latest inputs; look at the latest version, and review that", version));
        }
        // A review says that the earthquake is real, so no source's withdrawal cancels it afterwards.
        auto members = members_in(receipt.event_id);
        std::erase_if(members, std::mem_fn(&Member::is_merged_in));
        members.resize(std::min<std::size_t>(1, members.size()));
        receipt = decide(receipt.event_id, "review", fmt::format("version {}", version), members,
                         {Decision::Kind::confirmed});
        store_.events().mark_changed(receipt.event_id);
        store_.events().mark_reviewed(receipt.event_id);
    });
    return receipt;
}

Receipt Operations::cancel(const std::string& event_id, const std::string& reason, bool is_forced) {
    require_plain_text("reason", reason, max_reason_bytes);
    Receipt receipt;
    store_.transaction([&] {
        const StoredEvent stored = own_event(store_, event_id);
        receipt.event_id = stored.event.id;
        if (!stored.superseded_by.empty()) {
            receipt.notes.push_back("nothing was done: this event is superseded; if the earthquake is false, cancel " +
                                    stored.superseded_by);
        }
        if (stored.cancelled_by == Canceller::human || !stored.superseded_by.empty()) {
            return;
        }
        const Solution founder = store_.solutions().find(stored.founder).value();
        const auto twin = find_twin(store_, settings_.intake, stored.event);
        const std::string offer =
            twin ? fmt::format(R"({0} may be the same earthquake as {1}; if so, post {{"into": "{1}"}} to {2}/merge)",
                               stored.event.id, twin->event.id, event_url(stored.event.id))
                 : "";
        // A directly posted event is cancelled even if it has a twin, since its sender has no other way to withdraw it.
        if (twin && !is_forced && !founder.is_direct()) {
            throw Conflict(offer + R"(. If it is false, cancel it with {"force": true})", twin->event.id);
        }
        auto members = members_in(receipt.event_id);
        // If a directly posted event has superseded an agency's, the agency's solutions are not cancelled with it, and
        // their event becomes live again.
        std::erase_if(members, [&](const Member& member) {
            return member.is_merged_in || (founder.is_direct() && member.first_arrival < founder.first_arrival);
        });
        receipt = decide(receipt.event_id, "cancel", reason, members, {Decision::Kind::cancelled, 0, stored.event});
        receipt.notes.assign(twin ? 1 : 0, offer);
    });
    return receipt;
}

Receipt Operations::merge(const std::string& event_id, const std::string& into) {
    Receipt receipt;
    store_.transaction([&] {
        const StoredEvent stored = own_event(store_, event_id);
        const StoredEvent survivor = existing_event(store_, into);
        receipt.event_id = survivor.event.id;
        if (stored.event.id == into) {
            throw InputError("into", "is this event itself; name the other one");
        }
        if (stored.superseded_by == survivor.event.id || stored.event.id == survivor.event.id) {
            return;
        }
        if (!stored.superseded_by.empty()) {
            throw Conflict("The event is superseded already, by " + stored.superseded_by);
        }
        if (survivor.status == MapStatus::cancelled || survivor.event.kind != stored.event.kind) {
            throw Conflict(fmt::format("{} is cancelled, or is of another kind", survivor.event.id));
        }
        // If the survivor has an old merge decision that no longer applies, it is cleared. Otherwise it could apply
        // again later, and form a cycle of merges.
        for (auto& member : members_in(survivor.event.id)) {
            if (member.decision.kind == Decision::Kind::merged && !member.is_merged_in) {
                member.decision = {};
                store_.solutions().save(member);
            }
        }
        auto members = members_in(stored.event.id);
        std::erase_if(members, std::mem_fn(&Member::is_merged_in));
        const Member target = members_in(survivor.event.id).front();
        decide(stored.event.id, "merge", "into " + survivor.event.id, members,
               {Decision::Kind::merged, 0, stored.event, target.entry, target.origin});
        receipt.changed = 1;
    });
    return receipt;
}

Receipt Operations::restore(const std::string& event_id) {
    Receipt receipt;
    store_.transaction([&] {
        const StoredEvent stored = own_event(store_, event_id);
        const std::string& id = receipt.event_id = stored.event.id;
        if (stored.status != MapStatus::cancelled) {
            return;
        }
        const bool is_superseded = !stored.superseded_by.empty();
        auto members = members_in(is_superseded ? stored.superseded_by : id);
        std::erase_if(members, [&](const Member& member) {
            return is_superseded ? !member.is_merged_in || member.decision.event.id != id : member.is_merged_in;
        });
        // If all sources have withdrawn the event, or it was once reviewed, restoring also confirms it. Otherwise the
        // withdrawals would cancel it again.
        const bool confirms =
            std::ranges::none_of(members, &Member::stands) ||
            std::ranges::count(store_.versions().list(id), MapStatus::reviewed, &StoredVersion::status) > 0;
        receipt = decide(id, "restore", "", members,
                         {confirms ? Decision::Kind::confirmed : Decision::Kind::none, 0, stored.event});
        if (const std::string survivor = own_event(store_, id).superseded_by; !survivor.empty()) {
            throw Conflict(fmt::format("Its sources say that it is the same earthquake as {}", survivor));
        }
    });
    return receipt;
}

std::vector<Member> Operations::members_in(const std::string& event_id) {
    return earthquake_of(store_.solutions().of_event(event_id), settings_.intake).members;
}

Receipt Operations::decide(const std::string& event_id, const char* action, const std::string& detail,
                           const std::vector<Member>& members, Decision decision) {
    store_.operations().record({store_.now(), actor_, action, event_id, detail});
    decision.arrival = store_.solutions().next_arrival();
    std::vector<Solution> changed;
    for (auto member : members) {
        member.decision = decision;
        store_.solutions().save(changed.emplace_back(member));
    }
    reconcile(store_, index_, settings_, changed, "");
    return {event_id, false, 1};
}

Receipt Operations::refresh(const std::string& event_id) {
    Receipt receipt;
    store_.transaction([&] {
        const StoredEvent stored = existing_event(store_, event_id);
        if (stored.status == MapStatus::reviewed) {
            throw Conflict("The latest map is reviewed, and is left as it is until an input changes");
        }
        receipt.event_id = stored.event.id;
        store_.events().mark_changed(receipt.event_id);
        store_.operations().record({store_.now(), actor_, "refresh", receipt.event_id, ""});
    });
    return receipt;
}

}  // namespace vshake
