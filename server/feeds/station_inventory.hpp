#pragma once

#include <filesystem>
#include <map>
#include <memory>
#include <mutex>
#include <stdexcept>
#include <stop_token>
#include <string>
#include <vector>

#include "config/settings.hpp"
#include "core/waveforms/station_xml.hpp"
#include "server/base/background_loop.hpp"
#include "server/base/health.hpp"

namespace vshake {

/// The channels that are taken from one station.
struct NetworkStation {
    std::string name;
    Location location;
    std::map<std::string, ChannelEpoch> channels;  ///< by NET.STA.LOC.CHA, each with its present epoch
};

/// An inventory, with the stations that are chosen from it.
struct Network {
    Inventory inventory;
    std::map<std::string, NetworkStation> stations;  ///< by NET.STA
    std::vector<std::string> unusable;               ///< each chosen channel that cannot be used, with the cause
    std::vector<std::string> doubtful;               ///< the same for those that are used despite a contradiction

    const ChannelEpoch* find(const std::string& channel) const;
};

inline constexpr std::size_t max_network_stations = 1000;

/// One connection's inventory. One that comes from a service is kept on disk, so that the service being down on the
/// night costs nothing. Safe to share between threads.
class StationInventory {
public:
    StationInventory(const Settings& settings, const SeedlinkSettings& server);
    StationInventory(const Settings& settings, const WaveformSourceSettings& source);

    /// Reads the source. Throws std::runtime_error, and keeps what it had, if that fails or gives no usable channel.
    void refresh(const std::stop_token& stop, bool keeps_copy = true);
    /// Never null, but empty until there is an inventory.
    std::shared_ptr<const Network> network() const;

private:
    StationInventory(std::string source, std::vector<std::string> streams, std::filesystem::path copy);
    void take(Inventory inventory);

    std::string source_;
    std::vector<std::string> streams_;
    std::filesystem::path copy_;
    mutable std::mutex mutex_;
    std::shared_ptr<const Network> network_ = std::make_shared<Network>();
};

/// Keeps an inventory fresh. A failure is a stalled feed only while there is no inventory at all.
BackgroundLoop::Step keep_inventory(StationInventory& inventory, Health& health, const std::string& name);

}  // namespace vshake
