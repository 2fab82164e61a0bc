#pragma once

#include <string>

#include "config/connection_settings.hpp"
#include "server/base/outgoing_http.hpp"

namespace vshake {

/// Fills in the gateway's template.
OutgoingRequest sms_request(const SubscriberSettings& subscriber, const std::string& text);

}  // namespace vshake
