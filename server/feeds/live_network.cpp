#include "server/feeds/live_network.hpp"

#include <algorithm>
#include <chrono>
#include <cstdint>

namespace vshake {

LiveNetwork::LiveNetwork(const Settings& settings, Health& health) : settings_(settings) {
    for (const auto& server : settings.seedlinks) {
        streams.emplace_back(
            settings, server, buffer, health,
            [this](const Network& network, const ReceivedPacket& packet) { note_if_strong(network, packet); });
    }
}

void LiveNetwork::note_if_strong(const Network& network, const ReceivedPacket& packet) {
    const ChannelEpoch& epoch = *network.find(packet.channel);
    const double pga = packet.peak_counts / std::abs(epoch.counts_per_unit);
    if (epoch.sensor != Sensor::accelerometer || pga < settings_.live.alarm_pga_cm_s2) {
        return;
    }
    const std::string code = station_of_channel(packet.channel);
    const UtcTime slot = std::chrono::floor<std::chrono::duration<std::int64_t, std::deca>>(packet.start);
    const std::lock_guard lock(mutex_);
    auto& held =
        strong_.try_emplace({slot, code}, StrongShaking{code, network.stations.at(code).location, packet.start})
            .first->second;
    held.time = std::min(held.time, packet.start);
    held.pga_cm_s2 = std::max(held.pga_cm_s2, pga);
}

std::vector<StrongShaking> LiveNetwork::strong_shaking() {
    std::vector<StrongShaking> list;
    const std::lock_guard lock(mutex_);
    strong_.erase(strong_.begin(), strong_.lower_bound({now() - packet_lifetime, ""}));
    for (const auto& entry : strong_) {
        list.push_back(entry.second);
    }
    std::ranges::stable_sort(list, {}, &StrongShaking::time);
    return list;
}

std::map<std::string, LiveStation> LiveNetwork::stations() const {
    std::map<std::string, LiveStation> stations;
    for (const auto& stream : streams) {
        const auto network = stream.inventory.network();
        for (const auto& [code, station] : network->stations) {
            stations.try_emplace(code, LiveStation{network, &station});
        }
    }
    return stations;
}

}  // namespace vshake
