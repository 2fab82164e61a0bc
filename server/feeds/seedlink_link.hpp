#pragma once

#include <chrono>
#include <memory>
#include <stdexcept>
#include <stop_token>
#include <string>
#include <vector>

#include "config/connection_settings.hpp"
#include "core/waveforms/seedlink_reader.hpp"
#include "server/feeds/station_inventory.hpp"

namespace vshake {

/// One connection to a SeedLink server, in version 3 of the protocol. Every call throws std::runtime_error if the
/// server does not answer in time, or on `stop`.
class SeedlinkLink {
public:
    /// Connects, and greets the server.
    SeedlinkLink(const SeedlinkSettings& server, std::stop_token stop);
    ~SeedlinkLink();
    SeedlinkLink(const SeedlinkLink&) = delete;
    SeedlinkLink& operator=(const SeedlinkLink&) = delete;

    const std::string& greeting() const { return greeting_; }

    /// Asks for a station's channels from that time on, or from now if the server refuses times. Sequence numbers are
    /// not used, since they mean nothing on another server or after a restart. Returns false if the station is refused.
    bool subscribe(const std::string& code, const NetworkStation& station, UtcTime from);
    void start_streaming();

    /// Waits up to a second for frames. In a silence it asks the server whether it is still there.
    std::vector<SeedlinkFrame> receive();
    std::size_t junk_bytes() const { return reader_.junk_bytes(); }

private:
    struct Socket;

    bool is_accepted(const std::string& command);
    std::string read_line();

    std::unique_ptr<Socket> socket_;
    std::chrono::milliseconds timeout_;
    std::string greeting_;
    std::string unread_;
    SeedlinkReader reader_;
    std::chrono::steady_clock::time_point last_frame_;
    bool has_asked_ = false;
};

}  // namespace vshake
