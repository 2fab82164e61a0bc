#pragma once

// The messages that are about no event: an alarm, its end, and a test.

#include <chrono>
#include <optional>
#include <string>

#include "config/settings.hpp"
#include "core/domain/warning.hpp"
#include "server/store/store.hpp"

namespace vshake {

/// An alarm shows on the page and in the metrics for this long.
inline constexpr std::chrono::hours alarm_lifetime{24};

/// Records an alarm, logs it, and tells the subscribers that want alarms. Does nothing if that key has been raised.
void raise_alarm(Store& store, const Settings& settings, const std::string& key, const Message& alarm,
                 std::optional<double> magnitude = std::nullopt);

/// Removes an alarm, and tells those subscribers why it is over. Does nothing if that key has not been raised.
void end_alarm(Store& store, const Settings& settings, const std::string& key, const Message& reason);

/// The body of the message that `vshake check --send-test` sends.
std::string test_message_body(UtcTime created);

}  // namespace vshake
