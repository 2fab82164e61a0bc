#pragma once

#include <atomic>
#include <functional>
#include <mutex>
#include <optional>
#include <string>
#include <vector>

#include "server/base/background_loop.hpp"
#include "server/http/message.hpp"
#include "server/store/store.hpp"

namespace vshake {

/// Sends the store's notices to every open stream as server-sent events, each once and in order.
class StreamHub {
public:
    /// `status` gives one line of JSON, sent to each client at first and then as a heartbeat.
    StreamHub(Store& store, std::function<std::string()> status);

    void start() { loop_.start(); }
    void stop();
    /// Call after a notice was stored.
    void wake() { loop_.wake(); }

    /// Sends the status now, and not only with the next heartbeat.
    void beat() {
        owes_beat_ = true;
        loop_.wake();
    }

    /// First replays what came after `last_seen_id`. If that is no longer known, it sends a `reset` event instead.
    void subscribe(const Respond& client, Headers headers, std::optional<std::int64_t> last_seen_id);

    std::size_t client_count();

private:
    /// Gives the notices that were sent after that one, or nothing if they cannot all be found.
    std::optional<std::string> replay_after(std::int64_t id);
    std::chrono::milliseconds step();
    /// Call it with the mutex held.
    void send_news(const std::string& heartbeat);

    Store& store_;
    std::function<std::string()> status_;
    std::mutex mutex_;
    std::int64_t sent_id_;
    bool owes_reset_ = false;  // once the store has all the notices that were sent
    std::vector<std::weak_ptr<Responder>> clients_;
    std::chrono::steady_clock::time_point next_heartbeat_;
    std::atomic<bool> owes_beat_ = false;
    BackgroundLoop loop_;
};

}  // namespace vshake
