#pragma once

#include <array>
#include <atomic>
#include <chrono>
#include <cstdint>
#include <deque>
#include <map>
#include <mutex>
#include <optional>
#include <string>
#include <string_view>
#include <thread>
#include <vector>

#include "core/base/time.hpp"

namespace vshake::test {

/// Moves every record's time, so that old records can be played as if they were new. They must be big-endian.
std::string shifted_records(std::string_view miniseed, std::chrono::milliseconds shift);

/// How real SeedLink servers differ, from their source code and from trials with them.
struct SeedlinkHabits {
    enum class Times { honoured, ignored, refused };

    const char* greeting = "";
    /// ringserver numbers all packets in one row, accepts any station, and starts all stations at one place. SeisComP
    /// does all that for each station apart, and drops a reply if the next command is already there.
    bool is_one_ring = false;
    Times times = Times::honoured;
    bool misses_empty_locations = false;  ///< unless a selector starts with "--"
    bool sends_miniseed3 = false;
    bool takes_batch = true;
    bool takes_sequences = true;

    bool replays_by_time() const { return times == Times::honoured; }
};

inline constexpr SeedlinkHabits seiscomp{"SeedLink v3.3 (2020.122)"};
inline constexpr SeedlinkHabits seiscomp_without_windows{.greeting = "SeedLink v3.0 (no time windows, no BATCH)",
                                                         .times = SeedlinkHabits::Times::refused,
                                                         .takes_batch = false};
inline constexpr SeedlinkHabits ringserver_2020{"SeedLink v3.1 (2020.075 RingServer) :: SLPROTO:3.1 CAP", true};
inline constexpr SeedlinkHabits ringserver_4_4_1{.greeting = "SeedLink v4.0 (RingServer/4.4.1) :: SLPROTO:3.1",
                                                 .is_one_ring = true,
                                                 .times = SeedlinkHabits::Times::ignored,
                                                 .misses_empty_locations = true};
inline constexpr SeedlinkHabits ringserver_4_5_3{
    .greeting = "SeedLink v4.0 (RingServer/4.5.3) :: SLPROTO:3.1", .is_one_ring = true, .sends_miniseed3 = true};
inline constexpr std::array all_seedlink_habits{seiscomp, seiscomp_without_windows, ringserver_2020, ringserver_4_4_1,
                                                ringserver_4_5_3};

/// A SeedLink 3 server on loopback. Its sequence numbers start just before they wrap.
class SeedlinkServer {
public:
    explicit SeedlinkServer(const SeedlinkHabits& habits = seiscomp);
    ~SeedlinkServer();

    const std::string& address() const { return address_; }
    /// Adds records to the ring, in the order given. A station is known once it has one.
    void publish(std::string_view miniseed);
    /// Sends these bytes as they are, in their turn.
    void publish_junk(const std::string& bytes);
    /// Stops answering on the links that are open, without closing them.
    void freeze_links() { first_live_link_ = links_.load(); }
    /// Closes the links that are open. Nothing that is published later reaches them.
    void cut_links();
    /// The same, and gives the ring other sequence numbers, as another server behind the same address has.
    void renumber();

    /// This many links get the whole ring, as if it were arriving just then. That is how a test's past reaches vshake
    /// through a server that does not replay by time, so such a server starts with 1.
    std::atomic<int> links_that_get_the_past;
    std::atomic<std::chrono::milliseconds> round_trip{};
    /// While it is set, a new link waits for its greeting.
    std::atomic<bool> holds_new_links = false;

    std::atomic<int> streams_started = 0;
    std::atomic<int> replies_sent = 0;
    std::atomic<std::size_t> packets_sent = 0;

private:
    struct Packet {
        std::string station;   ///< empty for junk
        std::string selector;  ///< its location and the first two letters of its channel
        std::uint32_t sequence = 0;
        UtcTime start;
        UtcTime end;
        std::string bytes;
    };

    struct Request {
        std::vector<std::string> selectors;
        std::optional<std::uint32_t> sequence;
        std::optional<UtcTime> time;
        bool is_active = false;
        std::size_t first_packet = 0;
    };

    using Requests = std::map<std::string, Request>;  // by station

    void serve(int client, int number);
    /// Gives nothing if the client goes.
    Requests negotiate(int client);
    bool takes(const std::vector<std::string_view>& words, Request& request) const;
    void find_first_packets(Requests& requests);
    bool is_sent(const Packet& packet, const Request& request) const;
    std::uint32_t next_sequence(const std::string& station);

    SeedlinkHabits habits_;
    int listener_;
    std::string address_;
    std::mutex mutex_;
    std::deque<Packet> ring_;
    std::map<std::string, std::uint32_t> counts_;  // of each known station's packets, and of all under ""
    std::uint32_t first_sequence_ = 0xFF'FFC0;
    std::atomic<int> links_ = 0;
    std::atomic<int> first_live_link_ = 0;
    std::atomic<int> first_open_link_ = 0;
    std::atomic<bool> is_stopping_ = false;
    std::thread thread_;
};

}  // namespace vshake::test
