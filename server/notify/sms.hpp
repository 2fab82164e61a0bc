#pragma once

#include <string>

#include "server/base/outgoing_http.hpp"
#include "server/notify/letter.hpp"

namespace vshake {

/// Fits the letter's subject into one SMS: 160 letters of GSM's basic alphabet. The stamp and the verdict come first.
std::string sms_text(const Letter& letter);

/// Fills in the gateway's template.
OutgoingRequest sms_request(const SubscriberSettings& subscriber, const Letter& letter);

}  // namespace vshake
