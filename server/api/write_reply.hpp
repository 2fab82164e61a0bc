#pragma once

#include <vector>

#include "core/base/json_fwd.hpp"
#include "server/app/services.hpp"
#include "server/http/message.hpp"

namespace vshake {

/// Refuses a bad value of ?wait, and any parameter besides it and `others`. Call it before changing anything.
void check_write_query(const Request& request, std::vector<std::string_view> others = {});

/// Answers a write with `members`, what changed, and the event's document; or with "events", unless there is exactly
/// one. With ?wait=true, it does so once each map that includes the write is published or known not to come; or, if
/// that takes too long, with status 202.
void reply_to_write(Services& services, const Request& request, const Respond& respond,
                    const std::vector<Receipt>& receipts, Json members);
void reply_to_write(Services& services, const Request& request, const Respond& respond, const Receipt& receipt);

}  // namespace vshake
