#pragma once

#include "server/base/outgoing_http.hpp"
#include "server/notify/mail.hpp"

namespace vshake {

/// A repeat has the same Message-ID, so that mail programs can drop it.
OutgoingRequest email_request(const SubscriberSettings& subscriber, const Mail& mail);

}  // namespace vshake
