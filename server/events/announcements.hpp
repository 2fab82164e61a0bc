#pragma once

#include <string>
#include <vector>

#include "config/connection_settings.hpp"
#include "server/store/store.hpp"

namespace vshake {

inline constexpr std::chrono::days age_of_history{2};

/// Puts a message in the outbox of each subscriber for whom the event's latest map is news: the first over its
/// threshold, a material change since it was last told, or a cancellation. Call it in the transaction that publishes.
void announce(Store& store, const std::vector<WebhookSettings>& subscribers, const std::string& event_id);

/// No subscriber will hear of this event: it is history being loaded, and no news.
void keep_from_subscribers(Store& store, const std::string& event_id);

}  // namespace vshake
