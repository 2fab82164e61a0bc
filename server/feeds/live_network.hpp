#pragma once

#include <deque>
#include <map>
#include <memory>
#include <mutex>
#include <optional>
#include <stop_token>
#include <string>
#include <string_view>
#include <vector>

#include "core/waveforms/packet_buffer.hpp"
#include "server/base/background_loop.hpp"
#include "server/base/health.hpp"
#include "server/feeds/station_inventory.hpp"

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

    /// Each keeps one server's link, or its inventory, going.
    BackgroundLoop::Step link_keeper(std::size_t server);
    BackgroundLoop::Step inventory_keeper(std::size_t server);

    /// Lists the stations by code. Where servers carry the same one, the first server's inventory describes it.
    std::map<std::string, LiveStation> stations() const;
    /// Lists those of the last minutes, in order of time.
    std::vector<StrongShaking> strong_shaking();

    PacketBuffer buffer;

private:
    void stream_from(std::size_t server, const std::stop_token& stop, std::optional<UtcTime>& last_heard);
    UtcTime resume_time(const NetworkStation& station, std::optional<UtcTime> last_heard) const;
    void take(const Network& network, std::string record);

    const Settings& settings_;
    Health& health_;
    std::deque<StationInventory> inventories_;
    std::mutex mutex_;
    std::map<std::pair<UtcTime, std::string>, StrongShaking> strong_;  // by ten seconds of time, and station
};

/// Says why a record from a stream is of no use, or gives "".
std::string why_useless(const Network& network, std::string_view record);

/// Keeps an inventory fresh. A failure is a stalled feed only while there is no inventory at all.
BackgroundLoop::Step keep_inventory(StationInventory& inventory, Health& health, const std::string& name);

}  // namespace vshake
