#pragma once

#include <atomic>
#include <chrono>
#include <functional>
#include <map>
#include <mutex>
#include <string>
#include <string_view>
#include <vector>

#include "config/settings.hpp"
#include "server/base/background_loop.hpp"
#include "server/store/store.hpp"

namespace vshake {

/// Reads the body of POST /felt, and gives the answer's key with it. Throws InputError.
std::pair<std::string, FeltAnswer> read_felt_answer(std::string_view body, UtcTime now, const Bounds& region);

/// Takes the public's answers. Many share one transaction, and each is on disk before it is acknowledged. Those of the
/// last days are also held in memory, for pooling. Safe to share between threads.
class FeltIntake {
public:
    static constexpr std::chrono::hours held_for{72};
    static constexpr std::size_t max_held_answers = 500'000;
    static constexpr std::size_t max_waiting_answers = 5000;

    FeltIntake(Store& store, const FeltSettings& settings);

    void start() { writer_.start(); }
    /// Stores what is waiting, and takes no more.
    void stop();

    bool is_open() const { return is_open_; }
    void set_open(bool is_open, const std::string& actor);

    /// Returns false at once if there is no room. Otherwise `done` is told, later, whether the answer was stored.
    bool accept(std::string key, FeltAnswer answer, std::function<void(bool)> done);

    /// Grows whenever the answers change.
    std::uint64_t revision() const { return revision_; }
    /// Gives them in the order of their keys, so that a map does not depend on the order of arrival.
    std::vector<FeltAnswer> recent_answers();

private:
    struct Waiting {
        std::string key;
        FeltAnswer answer;
        std::function<void(bool)> done;
    };

    void write_waiting();

    Store& store_;
    std::atomic<bool> is_open_;
    std::atomic<std::uint64_t> revision_ = 1;
    std::atomic<std::size_t> held_count_ = 0;
    std::mutex waiting_mutex_;
    std::vector<Waiting> waiting_;
    bool is_stopped_ = false;
    std::mutex held_mutex_;
    std::map<std::string, FeltAnswer> held_;
    BackgroundLoop writer_;
};

}  // namespace vshake
