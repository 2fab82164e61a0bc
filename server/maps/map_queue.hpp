#pragma once

#include <chrono>
#include <functional>
#include <mutex>
#include <string>
#include <vector>

#include "server/base/background_loop.hpp"
#include "server/base/health.hpp"
#include "server/base/metrics.hpp"
#include "server/maps/publisher.hpp"

namespace vshake {

/// Builds the maps that are owed, one at a time on all cores, the most urgent first. The queue itself is in the
/// store, so a restart loses nothing, and all the changes made while an event waits go into one build.
class MapQueue {
public:
    MapQueue(Store& store, Publisher& publisher, Health& health, Metrics& metrics,
             std::chrono::milliseconds settle_time);

    void start() { loop_.start(); }
    /// Finishes the build under way, and releases all who wait.
    void stop();
    /// Call after an input has changed.
    void wake() { loop_.wake(); }

    /// Calls `done` once: when `revision` is settled, after `timeout`, or when the queue stops. It must not throw.
    void when_settled(const std::string& event_id, std::int64_t revision, std::chrono::seconds timeout,
                      std::function<void()> done);

private:
    struct Waiter {
        std::string event_id;
        std::int64_t revision;
        std::chrono::steady_clock::time_point deadline;
        std::function<void()> done;
    };

    std::chrono::milliseconds step();
    std::chrono::milliseconds delay_before_building(const StoredEvent& owed);
    void build(const StoredEvent& owed);
    void release_waiters(const std::function<bool(const Waiter&)>& is_due);

    Store& store_;
    Publisher& publisher_;
    Health& health_;
    Metrics& metrics_;
    std::chrono::milliseconds settle_time_;
    std::mutex waiters_mutex_;
    std::vector<Waiter> waiters_;
    BackgroundLoop loop_;
};

}  // namespace vshake
