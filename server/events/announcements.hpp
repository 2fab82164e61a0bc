#pragma once

// Reads the arguments of tell() from the store, and writes its answers to the outbox.

#include <chrono>
#include <optional>
#include <string>
#include <vector>

#include "config/settings.hpp"
#include "server/store/store.hpp"

namespace vshake {

/// Subscribers get a first message only within this time of vshake first hearing of an event.
inline constexpr std::chrono::days max_age_of_news{2};

/// What a message is about. A map's level may be told only of the subject that the map was built for.
struct Subject {
    Event origin;
    bool is_cancelled = false;
    std::vector<std::string> superseded_ids;

    bool operator==(const Subject&) const = default;
};

Subject subject_of(Store& store, const StoredEvent& stored);

/// Puts a message in the outbox of each subscriber for whom the event's latest map is news. What a subscriber was told
/// of a superseded event counts as told of its survivor.
///
/// Call it in the transaction that settles a revision. `mapped` is that revision's subject, or nothing if it got no
/// map. If a newer revision is owed and has another subject, the messages are left to that one.
void announce_settled(Store& store, const Settings& settings, const std::string& event_id,
                      const std::optional<Subject>& mapped);

/// Announces the corrections that have waited long enough for a growing map. Returns the time until the next is due.
std::chrono::milliseconds announce_overdue(Store& store, const Settings& settings);

/// Stops all messages about this event. It is for past earthquakes that are loaded from an archive.
void keep_from_subscribers(Store& store, const std::string& event_id);

}  // namespace vshake
