#pragma once

#include <string>

#include "config/connection_settings.hpp"
#include "core/base/json_fwd.hpp"
#include "core/base/time.hpp"

namespace vshake {

inline constexpr std::size_t max_sms_letters = 160;

/// Puts a message of the outbox into one SMS, in letters of GSM's basic alphabet. It is never cut: whole details are
/// left out, the least needed first.
std::string sms_text(const SubscriberSettings& subscriber, const Json& body, UtcTime read_at);

/// The same with diacritics and with no link, for the subject of a mail.
std::string subject_text(const SubscriberSettings& subscriber, const Json& body, UtcTime read_at);

}  // namespace vshake
