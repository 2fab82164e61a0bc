#pragma once

// Reads the arguments of tell() from the store, and writes its answers to the outbox.

#include <chrono>
#include <string>

#include "config/settings.hpp"
#include "server/store/store.hpp"

namespace vshake {

/// Subscribers get a first message only within this time of vshake first hearing of an event.
inline constexpr std::chrono::days max_age_of_news{2};

/// Puts a message in the outbox of each subscriber for whom the event's latest map is news. Call it in the transaction
/// that publishes. What a subscriber was told of a superseded event counts as told of its survivor.
void announce(Store& store, const Settings& settings, const std::string& event_id);

/// Announces the corrections that have waited long enough for a growing map. Returns the time until the next is due.
std::chrono::milliseconds announce_overdue(Store& store, const Settings& settings);

/// Stops all messages about this event. It is for past earthquakes that are loaded from an archive.
void keep_from_subscribers(Store& store, const std::string& event_id);

}  // namespace vshake
