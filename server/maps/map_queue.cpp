#include "server/maps/map_queue.hpp"

#include <spdlog/spdlog.h>

#include <algorithm>
#include <memory>
#include <system_error>

#include "server/base/backoff.hpp"
#include "server/store/database.hpp"

namespace vshake {
namespace {

using namespace std::chrono_literals;

/// A build that throws is tried this often. One that takes the process down cannot be told from a power cut, so it
/// is tried more often, at growing intervals, behind other events.
constexpr int max_failed_builds = 3;
constexpr int max_interrupted_builds = 12;
constexpr Backoff retry_backoff{100ms, 20s};
constexpr int attempts_while_disk_fails = 5;
/// A server that keeps being stopped just after its start must not use up an event's attempts. So from this many on, a
/// build waits until the server has run for a while.
constexpr int attempts_at_start = 3;
constexpr auto steady_uptime = 3s;

/// A steady trickle of changes delays a map by at most this many settle times.
constexpr int max_settle_times = 10;

/// Checks can come several a second for hours, and each version takes megabytes. So a map that would add only checks
/// waits a second longer for each recent version past the first few.
constexpr auto recent_versions_span = 10min;
constexpr int unpaced_versions = 10;
constexpr auto longest_pace = 30s;

}  // namespace

MapQueue::MapQueue(Store& store, Publisher& publisher, Health& health, Metrics& metrics,
                   std::chrono::milliseconds settle_time)
    : store_(store),
      publisher_(publisher),
      health_(health),
      metrics_(metrics),
      settle_time_(settle_time),
      first_maps_("building first maps", [this](const std::stop_token&) { return step(Builds::first_maps); }),
      updates_("building maps", [this](const std::stop_token&) { return step(Builds::updates); }) {}

void MapQueue::start() {
    first_maps_.start();
    updates_.start();
}

void MapQueue::wake() {
    first_maps_.wake();
    updates_.wake();
}

void MapQueue::stop() {
    first_maps_.stop();
    updates_.stop();
    release_waiters([](const Waiter&) { return true; });
}

void MapQueue::when_settled(const std::string& event_id, std::int64_t revision, std::chrono::seconds timeout,
                            std::function<void()> done) {
    {
        const std::lock_guard lock(waiters_mutex_);
        waiters_.push_back({event_id, revision, std::chrono::steady_clock::now() + timeout, std::move(done)});
    }
    wake();
}

std::chrono::milliseconds MapQueue::step(Builds builds) {
    release_waiters([this](const Waiter& waiter) {
        // An event that is not found is one that the held copy does not have yet.
        return std::chrono::steady_clock::now() >= waiter.deadline ||
               store_.events().find(waiter.event_id).value_or(StoredEvent()).settled_revision >= waiter.revision;
    });
    std::chrono::milliseconds rest = 250ms;
    if (!store_.as_leader([&] { rest = build_next(builds); })) {
        health_.report("publishing", "");
    }
    return rest;
}

std::chrono::milliseconds MapQueue::build_next(Builds builds) {
    std::chrono::milliseconds rest = 1s;
    for (const auto& owed : store_.events().owed()) {
        if (store_.versions().latest(owed.event.id).has_value() != (builds == Builds::updates)) {
            continue;
        }
        const auto delay = delay_before_building(owed);
        if (delay <= 0ms) {
            return try_to_build(owed.event.id) ? 0ms : 5ms;
        }
        rest = std::min(rest, delay);
        if (owed.build_attempts == 0 && !owed.owes_only_checks) {
            break;  // it is only settling: a lesser event must not start ahead of it
        }
    }
    return rest;
}

bool MapQueue::try_to_build(const std::string& event_id) {
    if (const std::lock_guard lock(building_mutex_); !building_.insert(event_id).second) {
        return false;
    }
    const auto release = [this, &event_id](MapQueue* /*queue*/) {
        const std::lock_guard lock(building_mutex_);
        building_.erase(event_id);
    };
    const std::unique_ptr<MapQueue, decltype(release)> claim(this, release);
    // It is read again, since the other loop may have built it in the meantime.
    if (const StoredEvent owed = store_.events().find(event_id).value(); owed.settled_revision < owed.revision) {
        build(owed);
    }
    return true;
}

std::chrono::milliseconds MapQueue::delay_before_building(const StoredEvent& owed) {
    // A time in the future means that the clock was set back, which must not hold a map up.
    const auto remaining = [time = store_.now()](UtcTime since, std::chrono::milliseconds delay) {
        return since > time ? 0ms : since + delay - time;
    };
    if (const auto uptime = std::chrono::steady_clock::now() - started_;
        owed.build_attempts >= attempts_at_start && uptime < steady_uptime) {
        return std::chrono::ceil<std::chrono::milliseconds>(steady_uptime - uptime);
    }
    if (owed.build_attempts > 0) {
        return remaining(owed.attempted_at, retry_backoff.after(owed.build_attempts));
    }
    if (const std::lock_guard lock(waiters_mutex_);
        std::ranges::count(waiters_, owed.event.id, &Waiter::event_id) > 0) {
        return 0ms;
    }
    const auto settling =
        std::min(remaining(owed.changed_at, settle_time_), remaining(owed.owed_since, max_settle_times * settle_time_));
    const auto recent = owed.owes_only_checks
                            ? store_.versions().times_since(owed.event.id, store_.now() - recent_versions_span)
                            : std::vector<UtcTime>();
    const std::chrono::seconds pace(std::ssize(recent) - unpaced_versions);
    return pace > 0s ? std::max(settling, remaining(recent.back(), std::min(pace, longest_pace))) : settling;
}

void MapQueue::build(const StoredEvent& owed) {
    const std::string& id = owed.event.id;
    if (owed.build_attempts >= max_interrupted_builds) {
        publisher_.give_up(owed, MapState::failed, "the server stopped each time it built this map");
        return;
    }
    // A full disk is not the event's fault: the map stays owed, and is tried behind the others until the disk is
    // mended.
    const auto wait_for_disk = [&](const std::string& cause) {
        health_.report("publishing", "a map cannot be stored: " + cause);
        store_.events().set_build_attempts(id, attempts_while_disk_fails);
    };
    try {
        store_.events().set_build_attempts(id, owed.build_attempts + 1);
        if (publisher_.settle(id)) {
            metrics_.count(Counter::versions);
            metrics_.observe_input_to_map(store_.now() - owed.owed_since);
        }
        health_.report("publishing", "");
    } catch (const Unreachable&) {
        // The map stays owed, and the node already says that the database is out of reach.
    } catch (const StorageError& error) {
        wait_for_disk(error.what());
    } catch (const std::system_error& error) {
        wait_for_disk(error.code().message());
    } catch (const std::exception& error) {
        health_.report("publishing", "");
        if (owed.build_attempts + 1 < max_failed_builds) {
            spdlog::warn("{}: building failed, and will be tried again: {}", id, error.what());
        } else {
            publisher_.give_up(owed, MapState::failed, error.what());
        }
    }
}

void MapQueue::release_waiters(const std::function<bool(const Waiter&)>& is_due) {
    std::vector<Waiter> due;
    {
        const std::lock_guard lock(waiters_mutex_);
        std::vector<Waiter> waiting;
        for (const auto& waiter : waiters_) {
            (is_due(waiter) ? due : waiting).push_back(waiter);
        }
        waiters_ = std::move(waiting);
    }
    if (!due.empty()) {
        store_.catch_up();
    }
    for (const auto& waiter : due) {
        waiter.done();
    }
}

}  // namespace vshake
