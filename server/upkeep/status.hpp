#pragma once

#include <memory>
#include <mutex>

#include "core/base/json_fwd.hpp"
#include "server/base/health.hpp"
#include "server/store/store.hpp"

namespace vshake {

/// What /status and the stream's heartbeat say. It answers from memory, so a network thread may ask.
class StatusBoard {
public:
    StatusBoard(Store& store, const Health& health);

    /// Reads the alarms and what was passed over from the store. Returns true if the alarms have changed.
    bool refresh();

    Json document() const;
    std::size_t alarm_count() const;

private:
    Store& store_;
    const Health& health_;
    mutable std::mutex mutex_;
    std::shared_ptr<const Json> remarks_;
};

}  // namespace vshake
