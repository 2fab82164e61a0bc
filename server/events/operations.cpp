#include "server/events/operations.hpp"

#include <fmt/core.h>

#include "core/base/input_error.hpp"
#include "server/events/documents.hpp"
#include "server/events/timed_peaks.hpp"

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
        const StoredEvent stored = existing_event(store_, event_id);
        receipt.event_id = stored.event.id;
        if (stored.status == MapStatus::cancelled) {
            throw Conflict("The event is cancelled; restore it first");
        }
        if (stored.status == MapStatus::reviewed) {
            return;
        }
        const auto latest = store_.versions().latest(receipt.event_id);
        if (stored.map_state != MapState::published || latest.value().number != version) {
            throw Conflict(fmt::format(
                "Version {} does not include the latest inputs; look at the latest version, and review that", version));
        }
        store_.events().mark_changed(receipt.event_id);
        store_.events().mark_reviewed(receipt.event_id);
        store_.operations().record(
            {store_.now(), actor_, "review", receipt.event_id, fmt::format("version {}", version)});
        receipt.changed = 1;
    });
    return receipt;
}

Receipt Operations::cancel(const std::string& event_id, const std::string& reason) {
    require_plain_text("reason", reason, max_reason_bytes);
    return set_cancelled(event_id, Canceller::human, reason);
}

Receipt Operations::restore(const std::string& event_id) {
    return set_cancelled(event_id, Canceller::nobody, "");
}

Receipt Operations::set_cancelled(const std::string& event_id, Canceller canceller, const std::string& reason) {
    Receipt receipt;
    store_.transaction([&] {
        const StoredEvent stored = existing_event(store_, event_id);
        receipt.event_id = stored.event.id;
        if (stored.cancelled_by == canceller) {
            return;
        }
        store_.events().set_cancelled(receipt.event_id, canceller);
        store_.operations().record(
            {store_.now(), actor_, canceller == Canceller::nobody ? "restore" : "cancel", receipt.event_id, reason});
        mark_event_changed(store_, receipt.event_id);
        reassign_peaks_after(store_, settings_, stored.event.time);
        receipt.changed = 1;
    });
    return receipt;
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
