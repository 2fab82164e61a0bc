#pragma once

#include <chrono>
#include <map>
#include <mutex>
#include <optional>
#include <string>
#include <vector>

#include "core/base/time.hpp"

namespace vshake {

struct FeedHealth {
    std::string name;
    std::optional<UtcTime> last_success;
    std::chrono::duration<double> age{};  ///< since then, or since the start
    std::string error;                    ///< of the last attempt, or else the warning that stalls it
    bool is_stalled = false;
    bool has_never_answered = false;  ///< since the start, though it has been asked or is about to be
    std::string warning;              ///< what is missing from its answers
};

/// The problems that the parts of the server report. Each change is logged once. Safe to share between threads.
class Health {
public:
    /// The server is ready while no part has a problem. An empty `problem` clears the part's.
    void report(const std::string& part, const std::string& problem);
    std::vector<std::string> problems() const;

    void self_test_passed();
    bool has_passed_self_test() const;
    std::chrono::duration<double> self_test_age() const;

    /// A feed is stalled after `patience` without success or, if it has no `patience`, three failures in a row.
    void add_feed(const std::string& name, std::optional<std::chrono::milliseconds> patience);
    void feed_succeeded(const std::string& name);
    void feed_failed(const std::string& name, const std::string& error);
    /// Says what is missing from the answers of a feed that works. An empty `warning` clears it.
    void warn_of_feed(const std::string& name, const std::string& warning, bool stalls = false);
    /// The same as feed_succeeded, but three replies in a row that hold nothing raise a warning.
    void feed_replied(const std::string& name, bool has_data);
    /// Forgets a feed's failures, because there is nothing to ask it for now.
    void feed_is_idle(const std::string& name);
    /// Takes the state of a feed that another node polls.
    void adopt(const FeedHealth& feed);
    std::vector<FeedHealth> feeds() const;

private:
    using Clock = std::chrono::steady_clock;

    struct Feed {
        std::optional<std::chrono::milliseconds> patience;
        Clock::time_point since = Clock::now();
        std::optional<UtcTime> last_success;
        std::string error;
        int failures = 0;
        std::string warning;
        bool has_stalling_warning = false;
        int empty_replies = 0;
    };

    mutable std::mutex mutex_;
    std::map<std::string, std::string> problems_;
    std::map<std::string, Feed> feeds_;
    bool has_passed_self_test_ = false;
    Clock::time_point self_test_time_ = Clock::now();
};

}  // namespace vshake
