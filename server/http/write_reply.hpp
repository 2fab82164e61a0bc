#pragma once

#include "core/json_fwd.hpp"
#include "server/http/message.hpp"
#include "server/services.hpp"

namespace vshake {

/// Whether the request has ?wait=true. Call it before changing anything, since it throws for a bad value.
bool asks_to_wait(const Request& request);

/// Answers a write with `members` and the event's document. With ?wait=true, it does so once the map that includes
/// the write is published or known not to come; or, if that takes too long, with status 202.
void reply_to_write(Services& services, const Request& request, const Respond& respond, const Receipt& receipt,
                    const Json& members);

}  // namespace vshake
