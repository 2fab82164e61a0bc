#pragma once

#include <chrono>
#include <functional>
#include <map>
#include <memory>
#include <mutex>
#include <optional>
#include <set>
#include <stop_token>
#include <string>
#include <vector>

#include "core/waveforms/stream_position.hpp"
#include "server/base/health.hpp"
#include "server/feeds/seedlink_link.hpp"

namespace vshake {

/// The stations that a server was asked for, and is not sending.
struct SilentStations {
    SilentStations(const Network& network, const StreamPosition& position, UtcTime now);

    /// A few are always out of order. Over a third points to a fault of the server or of the settings.
    bool are_many() const { return 3 * codes.size() > asked; }
    std::string described() const;

    std::size_t asked;
    std::vector<std::string> codes;
};

/// How long after a link opens every working station should have been heard.
std::chrono::milliseconds time_to_hear_all(const SeedlinkSettings& server);

/// Keeps one SeedLink server's waveforms coming into the buffer, across breaks, and reports to `health` what is
/// missing.
class SeedlinkStream {
public:
    /// Hears of each usable record, from the thread that read it.
    using Listener = std::function<void(const Network&, const ReceivedPacket&)>;

    SeedlinkStream(const Settings& settings, const SeedlinkSettings& server, PacketBuffer& buffer, Health& health,
                   Listener listener);

    /// A BackgroundLoop::Step that lasts as long as one link.
    std::chrono::milliseconds keep_link(const std::stop_token& stop);
    /// A BackgroundLoop::Step that requests, by time, the samples that were missed while the link was down. It has a
    /// link of its own, so that new packets never wait for old ones.
    std::chrono::milliseconds fill_gaps(const std::stop_token& stop);

    StationInventory inventory;

private:
    using Gaps = std::map<std::string, StreamGap>;  // by channel

    void stream(const std::stop_token& stop);
    void replay(Gaps& gaps, const std::stop_token& stop);
    void report_shortfalls(const Network& network, bool lacks_history);

    const SeedlinkSettings& server_;
    const std::string name_;
    PacketBuffer& buffer_;
    Health& health_;
    Listener listener_;
    StreamPosition position_;
    int failures_ = 0;
    std::mutex mutex_;  // guards the two below
    Gaps gaps_;
    std::map<std::string, UtcTime> lost_until_;  // by channel: the end of a gap that was not replayed
};

}  // namespace vshake
