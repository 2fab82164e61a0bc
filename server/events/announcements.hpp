#pragma once

#include <string>
#include <vector>

#include "config/settings.hpp"
#include "core/domain/warning.hpp"
#include "server/store/store.hpp"

namespace vshake {

inline constexpr std::chrono::days age_of_history{2};

/// Puts a message in the outbox of each subscriber for whom the event's latest map is news: the first over its
/// threshold, a material change since it was last told, or a cancellation. Call it in the transaction that publishes.
/// What a subscriber was told of a superseded event counts as told of its survivor.
void announce(Store& store, const Settings& settings, const std::string& event_id);

/// No subscriber will hear of this event: it is history being loaded, and no news.
void keep_from_subscribers(Store& store, const std::string& event_id);

/// An alarm shows on the page and in the metrics for this long.
inline constexpr std::chrono::hours alarm_lifetime{24};

/// Records an alarm, logs it, and tells the subscribers that want alarms. Does nothing if that key has been raised.
void raise_alarm(Store& store, const Settings& settings, const std::string& key, const Message& alarm);

/// The body of a message that is about no event. `type` is "alarm" or "test".
std::string notice_body(std::string_view type, const Message& notice, UtcTime created);

}  // namespace vshake
