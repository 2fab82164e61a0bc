#pragma once

#include <atomic>
#include <chrono>
#include <deque>
#include <map>
#include <mutex>
#include <set>
#include <string>
#include <string_view>
#include <thread>

#include "core/base/time.hpp"

namespace vshake::test {

/// Moves every record's time, so that old records can be played as if they were new. They must be big-endian.
std::string shifted_records(std::string_view miniseed, std::chrono::milliseconds shift);

/// A SeedLink 3 server on loopback, written from the two common servers' documented habits.
class SeedlinkServer {
public:
    enum class Habits {
        seiscomp,    ///< refuses unknown stations, and starts each at its own time
        ringserver,  ///< accepts any station, and starts all at the earliest time
    };

    explicit SeedlinkServer(Habits habits = Habits::seiscomp);
    ~SeedlinkServer();

    const std::string& address() const { return address_; }
    /// Adds records to the ring, in the order given. A station is known once it has one.
    void publish(std::string_view miniseed);
    /// Sends these bytes as they are, in their turn.
    void publish_junk(const std::string& bytes);
    /// Stops answering on the links that are open, without closing them.
    void freeze_links() { first_live_link_ = links_.load(); }

private:
    struct Packet {
        std::string station;  ///< empty for junk
        UtcTime end;
        std::string bytes;
    };

    void serve(int client, int number);
    /// Returns each station's start, or nothing if the client goes.
    std::map<std::string, UtcTime> negotiate(int client);

    Habits habits_;
    int listener_;
    std::string address_;
    std::mutex mutex_;
    std::deque<Packet> ring_;
    std::set<std::string> known_;
    std::atomic<int> links_ = 0;
    std::atomic<int> first_live_link_ = 0;
    std::atomic<bool> is_stopping_ = false;
    std::thread thread_;
};

}  // namespace vshake::test
