#pragma once

#include <chrono>
#include <functional>
#include <mutex>
#include <set>
#include <string>
#include <vector>

#include "server/base/background_loop.hpp"
#include "server/base/health.hpp"
#include "server/base/metrics.hpp"
#include "server/maps/publisher.hpp"

namespace vshake {

/// Builds the maps that are owed, the most urgent first. First maps and updates each have a loop, so that a new
/// earthquake never waits for another's update. The queue itself is in the store,
/// so a restart loses nothing, and all the changes made while an event waits go into one build.
class MapQueue {
public:
    MapQueue(Store& store, Publisher& publisher, Health& health, Metrics& metrics,
             std::chrono::milliseconds settle_time);

    void start();
    /// Finishes the build under way, and releases all who wait.
    void stop();
    /// Call after an input has changed.
    void wake();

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

    enum class Builds { first_maps, updates };

    std::chrono::milliseconds step(Builds builds);
    std::chrono::milliseconds build_next(Builds builds);
    /// Returns false if the other loop is building that event.
    bool try_to_build(const std::string& event_id);
    std::chrono::milliseconds delay_before_building(const StoredEvent& owed);
    void build(const StoredEvent& owed);
    void release_waiters(const std::function<bool(const Waiter&)>& is_due);

    Store& store_;
    Publisher& publisher_;
    Health& health_;
    Metrics& metrics_;
    std::chrono::milliseconds settle_time_;
    std::chrono::steady_clock::time_point started_ = std::chrono::steady_clock::now();
    std::mutex waiters_mutex_;
    std::vector<Waiter> waiters_;
    std::mutex building_mutex_;
    std::set<std::string> building_;
    BackgroundLoop first_maps_;
    BackgroundLoop updates_;
};

}  // namespace vshake
