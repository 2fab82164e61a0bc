#pragma once

#include <deque>
#include <map>
#include <memory>
#include <mutex>
#include <string>
#include <vector>

#include "server/feeds/seedlink_stream.hpp"

namespace vshake {

/// A record in which an accelerometer passed live.alarm_pga_cm_s2.
struct StrongShaking {
    std::string station;
    Location location;
    UtcTime time;
    double pga_cm_s2 = 0;
};

/// A station, and the inventory that describes it.
struct LiveStation {
    std::shared_ptr<const Network> network;
    const NetworkStation* station = nullptr;
};

/// The waveforms of all SeedLink servers, in one buffer. Safe to share between threads.
class LiveNetwork {
public:
    LiveNetwork(const Settings& settings, Health& health);

    /// Lists the stations by code. Where servers carry the same one, the first server's inventory describes it.
    std::map<std::string, LiveStation> stations() const;
    /// Lists those of the last minutes, in order of time.
    std::vector<StrongShaking> strong_shaking();

    PacketBuffer buffer;
    std::deque<SeedlinkStream> streams;  ///< one for each server, in the order of the settings

private:
    void note_if_strong(const Network& network, const ReceivedPacket& packet);

    const Settings& settings_;
    std::mutex mutex_;
    std::map<std::pair<UtcTime, std::string>, StrongShaking> strong_;  // by ten seconds of time, and station
};

}  // namespace vshake
