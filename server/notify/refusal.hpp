#pragma once

#include <string>
#include <string_view>

#include "config/connection_settings.hpp"

namespace vshake {

/// Turns a receiver's reply into one short line for the log, with no markup. A gateway may quote the request, and any
/// value in the subscriber's address, headers or body may be a secret, so each is replaced by stars.
std::string without_secrets(std::string_view reply, const SubscriberSettings& subscriber);

}  // namespace vshake
