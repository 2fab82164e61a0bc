#pragma once

#include <stop_token>

#include "config/connection_settings.hpp"
#include "server/base/background_loop.hpp"
#include "server/base/metrics.hpp"
#include "server/store/store.hpp"

namespace vshake {

class ProductShelf;

/// Empties one subscriber's outbox. Each subscriber has a loop of its own, so a dead one delays nobody. A message is
/// removed only after it is acknowledged, so a crash may repeat it but never loses it.
BackgroundLoop::Step outbox_sender(Store& store, const SubscriberSettings& subscriber, Metrics& metrics,
                                   ProductShelf* shelf = nullptr);

/// Sends one message by the subscriber's medium. A mail takes its places and bulletins from the shelf.
/// Returns why that failed, or "" if it succeeded.
std::string try_to_deliver(const SubscriberSettings& subscriber, const std::string& body, UtcTime time,
                           const std::stop_token& stop, ProductShelf* shelf = nullptr);

}  // namespace vshake
