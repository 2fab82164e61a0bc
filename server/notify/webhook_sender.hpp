#pragma once

#include "config/connection_settings.hpp"
#include "server/base/background_loop.hpp"
#include "server/base/metrics.hpp"
#include "server/store/store.hpp"

namespace vshake {

/// Empties one subscriber's outbox. Each subscriber has a loop of its own, so a dead one delays nobody. A message is
/// removed only after it is acknowledged, so a crash may repeat it but never loses it.
BackgroundLoop::Step webhook_sender(Store& store, const WebhookSettings& subscriber, Metrics& metrics);

/// Posts one signed message. Returns why that failed, or "" if it succeeded.
std::string try_to_deliver(const WebhookSettings& subscriber, const std::string& body, const std::stop_token& stop);

}  // namespace vshake
