#pragma once

#include <vector>

#include "core/base/json_fwd.hpp"
#include "server/events/intake.hpp"
#include "server/http/message.hpp"
#include "server/maps/map_queue.hpp"

namespace vshake {

/// Refuses a bad value of ?wait, and any parameter besides it and `others`. Call it before changing anything.
void check_write_query(const Request& request, std::vector<std::string_view> others = {});

struct WriteReplies {
    Store& store;
    MapQueue& queue;
    std::chrono::seconds wait_timeout;

    /// Answers a write with `members`, what changed, and the event's document; or with "events", unless there is
    /// exactly one. With ?wait=true, it does so once each map that includes the write is published or known not to
    /// come; or, if that takes too long, with status 202.
    void send(const Request& request, const Respond& respond, const std::vector<Receipt>& receipts, Json members) const;
    void send(const Request& request, const Respond& respond, const Receipt& receipt) const;
};

}  // namespace vshake
