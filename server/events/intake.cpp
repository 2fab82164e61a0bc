#include "server/events/intake.hpp"

#include <fmt/core.h>

#include "core/base/input_error.hpp"
#include "core/base/text.hpp"
#include "core/domain/placement.hpp"
#include "server/events/association.hpp"
#include "server/events/documents.hpp"
#include "server/events/passed_over.hpp"
#include "server/events/timed_peaks.hpp"

namespace vshake {

UnknownEvent::UnknownEvent(const std::string& id)
    : std::runtime_error("There is no event " + in_quotes(id) + "; create it with POST /api/v1/events") {}

StoredEvent existing_event(Store& store, const std::string& id) {
    if (auto stored = store.events().find(id)) {
        return std::move(*stored);
    }
    throw UnknownEvent(id);
}

Receipt Intake::submit_origin(Event origin) {
    Receipt receipt;
    store_.transaction([&] {
        const auto stored = store_.events().find(origin.id);
        if (stored && stored->event.kind != EventKind::actual && origin.kind == EventKind::actual) {
            throw InputError(
                "kind",
                fmt::format(R"(of this event is "{}", and it cannot become real; repeat that kind, or use another id)",
                            name_of(stored->event.kind)));
        }
        origin.id = stored ? stored->event.id : origin.id;
        receipt = {origin.id, !stored};
        if (const auto twin = stored || origin.kind != EventKind::actual
                                  ? std::nullopt
                                  : find_same_earthquake(store_, settings_.intake, origin, true)) {
            receipt.notes.push_back(
                fmt::format("this looks like the same earthquake as {}; to revise that one, post under its id",
                            twin->stored.event.id));
        }
        if (has_swapped_coordinates(settings_, origin.hypocentre.location)) {
            receipt.notes.push_back(message("swapped_coordinates").message);
        }
        receipt.changed = save_origin(stored, origin, stored && stored->has_attached_rupture) ? 1 : 0;
        store_.events().mark_posted_directly(origin.id);
    });
    return receipt;
}

bool Intake::save_origin(const std::optional<StoredEvent>& stored, Event origin, bool keeps_rupture) {
    if (keeps_rupture && !origin.rupture && stored->event.rupture) {
        try {
            validate(*stored->event.rupture, origin.hypocentre);
            origin.rupture = stored->event.rupture;
        } catch (const InputError& error) {
            store_.operations().record({store_.now(), "vshake", "drop rupture", origin.id,
                                        fmt::format("it does not fit the revised origin: {}", error.what())});
        }
    }
    if (stored && stored->event == origin) {
        return false;
    }
    store_.events().save(origin);
    if (stored && stored->event.rupture != origin.rupture) {
        store_.events().set_rupture_attached(origin.id, false);
    }
    mark_event_changed(store_, origin.id);
    reassign_peaks_after(store_, settings_.intake, origin.time);
    if (stored && stored->event.time != origin.time) {
        reassign_peaks_after(store_, settings_.intake, stored->event.time);
    }
    return true;
}

Receipt Intake::submit_observations(const std::string& event_id, const Observations& observations) {
    Receipt receipt;
    store_.transaction([&] {
        const Event event = existing_event(store_, event_id).event;
        receipt = {event.id, false, store_.observations().save(event.id, observations),
                   check_coordinates(observations, event.hypocentre.location)};
        if (receipt.changed > 0) {
            store_.events().mark_changed(event.id);
        }
    });
    return receipt;
}

Receipt Intake::withdraw_observations(const std::string& event_id, const Observations& observations) {
    Receipt receipt;
    store_.transaction([&] {
        receipt.event_id = existing_event(store_, event_id).event.id;
        for (const auto& station : observations.stations) {
            receipt.changed += store_.observations().remove_station(receipt.event_id, key_of(station)) ? 1 : 0;
        }
        for (const auto& key : keys_of(observations.reports)) {
            receipt.changed += store_.observations().remove_report(receipt.event_id, key) ? 1 : 0;
        }
        if (receipt.changed > 0) {
            store_.events().mark_changed(receipt.event_id);
        }
    });
    return receipt;
}

Receipt Intake::submit_rupture(const std::string& event_id, const Rupture& rupture) {
    Receipt receipt;
    store_.transaction([&] {
        const StoredEvent stored = existing_event(store_, event_id);
        Event event = stored.event;
        receipt.event_id = event.id;
        if (attach_rupture(event, rupture)) {
            receipt.notes.emplace_back("the rupture was read as lat, lon, depth, which puts it at the epicentre");
        }
        receipt.changed = save_origin(stored, event, false) ? 1 : 0;
        store_.events().set_rupture_attached(event.id, true);
    });
    return receipt;
}

std::vector<Receipt> Intake::submit_timed_peaks(const std::vector<Station>& stations) {
    std::vector<Receipt> receipts;
    if (stations.empty()) {
        return receipts;
    }
    store_.transaction([&] {
        for (const auto& [event_id, changed] : add_timed_peaks(store_, settings_.intake, stations)) {
            receipts.push_back({event_id, false, changed});
        }
        if (store_.waiting_peaks().held_count() > max_held_peaks) {
            throw InputError("stations",
                             fmt::format("would make more than {} peaks wait for an event; post only triggered peaks",
                                         max_held_peaks));
        }
    });
    return receipts;
}

}  // namespace vshake
