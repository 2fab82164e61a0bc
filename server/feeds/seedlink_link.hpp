#pragma once

#include <chrono>
#include <cstdint>
#include <map>
#include <memory>
#include <optional>
#include <stdexcept>
#include <stop_token>
#include <string>
#include <vector>

#include "config/connection_settings.hpp"
#include "core/waveforms/seedlink_reader.hpp"
#include "core/waveforms/stream_position.hpp"
#include "server/feeds/station_inventory.hpp"

namespace vshake {

using ResumePoints = std::map<std::string, ResumePoint>;  ///< by NET.STA

/// Gives one for each station of the network.
ResumePoints resume_points(const Network& network, const StreamPosition& position, UtcTime now);

struct NumberedPacket {
    ReceivedPacket packet;
    std::uint32_t sequence = 0;
};

/// One connection to a SeedLink server, in version 3 of the protocol. Every call throws std::runtime_error if the
/// server does not answer in time, or on `stop`.
class SeedlinkLink {
public:
    /// Connects, asks for each of these stations from its point, and starts the stream. That takes about eight round
    /// trips, however many stations there are. A station that the server lacks shows only by its silence.
    SeedlinkLink(const SeedlinkSettings& server, const ResumePoints& points, const Network& network,
                 std::stop_token stop);
    ~SeedlinkLink();
    SeedlinkLink(const SeedlinkLink&) = delete;
    SeedlinkLink& operator=(const SeedlinkLink&) = delete;

    const std::string& greeting() const { return greeting_; }

    /// Waits up to a second for records, and hands them to the buffer. In a silence it asks the server whether it is
    /// still there.
    std::vector<NumberedPacket> receive(const Network& network, PacketBuffer& buffer);
    std::size_t junk_bytes() const { return reader_.junk_bytes(); }

private:
    struct Socket;

    void subscribe(const ResumePoints& points, const Network& network);
    bool is_accepted(const std::string& command);
    std::string read_line();

    std::unique_ptr<Socket> socket_;
    std::chrono::milliseconds timeout_;
    std::string greeting_;
    std::string unread_;
    SeedlinkReader reader_;
    std::chrono::steady_clock::time_point last_frame_;
    std::optional<std::chrono::steady_clock::time_point> asked_at_;  // when the silent server was probed
    bool has_ended_ = false;
};

}  // namespace vshake
