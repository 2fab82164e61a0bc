#pragma once

#include <memory>
#include <mutex>

#include "core/base/json_fwd.hpp"
#include "server/base/health.hpp"
#include "server/events/headline.hpp"
#include "server/store/store.hpp"

namespace vshake {

/// What /status and the stream's heartbeat say. It answers from memory, so a network thread may ask.
class StatusBoard {
public:
    StatusBoard(Store& store, const Health& health);

    /// Reads the latest events, the alarms and what was passed over from the store. Returns true if the latest events
    /// or the alarms have changed.
    bool refresh();

    Json document() const;
    std::size_t alarm_count() const;

private:
    Store& store_;
    const Health& health_;
    mutable std::mutex mutex_;
    std::shared_ptr<const Json> remarks_;
    // Finding the latest events reads many versions, so it is done only after a notice, or once time has passed.
    Headlines headlines_;
    std::int64_t headlines_notice_ = -1;
    UtcTime headlines_time_;
};

}  // namespace vshake
