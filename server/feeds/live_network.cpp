#include "server/feeds/live_network.hpp"

#include <spdlog/spdlog.h>

#include <algorithm>
#include <chrono>
#include <cstdint>
#include <stdexcept>

#include "core/base/text.hpp"
#include "server/base/backoff.hpp"
#include "server/feeds/seedlink_link.hpp"

namespace vshake {
namespace {

constexpr Backoff reconnect_backoff{std::chrono::milliseconds(200), std::chrono::seconds(5)};
/// Covers records that were still on their way, out of order, when the link died.
constexpr std::chrono::seconds resume_margin{15};

std::vector<std::string> channels_of(const Network& network) {
    std::vector<std::string> channels;
    for (const auto& station : network.stations) {
        for (const auto& channel : station.second.channels) {
            channels.push_back(channel.first);
        }
    }
    return channels;
}

}  // namespace

std::string why_useless(const Network& network, std::string_view record) {
    const auto header = read_miniseed_record(record, MiniseedPart::header);
    if (!header || header->sample_count == 0) {
        return "a record holds no waveform";
    }
    const std::string id = ChannelCodes{header->network, header->station, header->location, header->channel}.id();
    if (network.find(id) == nullptr) {
        return in_quotes(id) + " is not among the inventory's channels";
    }
    return has_likely_clock(*header, now()) ? "" : "the clock of " + id + ", or of this server, is wrong";
}

BackgroundLoop::Step keep_inventory(StationInventory& inventory, Health& health, const std::string& name) {
    health.add_feed(name, std::nullopt);
    return [&inventory, &health, name, failures = 0](const std::stop_token& stop) mutable -> std::chrono::milliseconds {
        try {
            inventory.refresh(stop);
            health.feed_succeeded(name);
            for (const auto& line : inventory.network()->unusable) {
                spdlog::warn("{}: {}", name, shortened(line, 300));
            }
            failures = 0;
            return std::chrono::hours(6);
        } catch (const std::runtime_error& error) {
            if (inventory.network()->stations.empty()) {
                health.feed_failed(name, error.what());
            } else if (failures == 0 && !stop.stop_requested()) {
                spdlog::warn("{}: the last one stays in use: {}", name, shortened(error.what(), 300));
            }
            return Backoff{std::chrono::seconds(1), std::chrono::minutes(10)}.after(++failures);
        }
    };
}

LiveNetwork::LiveNetwork(const Settings& settings, Health& health) : settings_(settings), health_(health) {
    for (const auto& server : settings.seedlinks) {
        inventories_.emplace_back(settings, server);
        // A server that answers but sends no waveform is as good as down.
        health.add_feed("seedlink " + server.name, std::chrono::seconds(30) + from_seconds(server.timeout_s));
    }
}

BackgroundLoop::Step LiveNetwork::inventory_keeper(std::size_t server) {
    return keep_inventory(inventories_.at(server), health_,
                          "inventory of seedlink " + settings_.seedlinks.at(server).name);
}

BackgroundLoop::Step LiveNetwork::link_keeper(std::size_t server) {
    return [this, server, failures = 0, last_heard = std::optional<UtcTime>()](const std::stop_token& stop) mutable {
        const auto heard_before = last_heard;
        try {
            if (!inventories_.at(server).network()->stations.empty()) {
                stream_from(server, stop, last_heard);
            }
            failures = 0;
        } catch (const std::runtime_error& error) {
            if (!stop.stop_requested()) {
                health_.feed_failed("seedlink " + settings_.seedlinks.at(server).name, error.what());
            }
            failures = last_heard == heard_before ? failures + 1 : 0;
        }
        return reconnect_backoff.after(failures + 1);
    };
}

UtcTime LiveNetwork::resume_time(const NetworkStation& station, std::optional<UtcTime> last_heard) const {
    const UtcTime time = now();
    // After a start, the whole buffer is asked for: an earthquake may be open, or its origin still to come.
    UtcTime from = last_heard ? time : time - packet_lifetime;
    for (const auto& channel : station.channels) {
        from = std::min(from, buffer.state(channel.first).newest.value_or(UtcTime()));
    }
    return std::max(from - resume_margin, time - packet_lifetime);
}

void LiveNetwork::stream_from(std::size_t server, const std::stop_token& stop, std::optional<UtcTime>& last_heard) {
    const std::string name = "seedlink " + settings_.seedlinks.at(server).name;
    auto network = inventories_.at(server).network();
    SeedlinkLink link(settings_.seedlinks.at(server), stop);
    std::vector<std::string> refused;
    for (const auto& [code, station] : network->stations) {
        if (!link.subscribe(code, station, resume_time(station, last_heard))) {
            refused.push_back(code);
        }
    }
    if (refused.size() == network->stations.size()) {
        throw std::runtime_error("the server refuses every station of the inventory");
    }
    spdlog::info("{}: {}; asked for {} stations{}", name, link.greeting(), network->stations.size(),
                 refused.empty() ? "" : ", and was refused " + shortened(joined(refused, ", "), 500));
    link.start_streaming();
    // A stream of which nothing can be used is as good as down, but a few such records are usual.
    constexpr int most_useless_in_a_row = 100;
    int useless_in_a_row = 0;
    for (std::size_t junk_told = 0;;) {
        for (auto& frame : link.receive()) {
            if (frame.kind == SeedlinkFrame::Kind::data) {
                if (const std::string cause = why_useless(*network, frame.record); cause.empty()) {
                    useless_in_a_row = 0;
                    health_.feed_succeeded(name);
                } else if (useless_in_a_row < most_useless_in_a_row && ++useless_in_a_row == most_useless_in_a_row) {
                    health_.feed_failed(name, "it sends nothing that can be used: " + cause);
                }
                take(*network, std::move(frame.record));
                last_heard = now();
            } else if (frame.kind != SeedlinkFrame::Kind::info) {
                throw std::runtime_error("the server ended the stream");
            }
        }
        if (link.junk_bytes() > 10 * junk_told) {
            junk_told = link.junk_bytes();
            spdlog::warn("{}: {} bytes were no miniSEED 2, and were skipped", name, junk_told);
        }
        if (auto fresh = inventories_.at(server).network(); fresh != network) {
            if (channels_of(*fresh) != channels_of(*network)) {
                return;
            }
            network = std::move(fresh);
        }
    }
}

void LiveNetwork::take(const Network& network, std::string record) {
    const auto added =
        buffer.add(std::move(record), now(), [&](const std::string& id) { return network.find(id) != nullptr; });
    const ChannelEpoch* epoch = added ? network.find(added->channel) : nullptr;
    if (!added || epoch == nullptr || epoch->sensor != Sensor::accelerometer) {
        return;
    }
    if (const double pga = added->peak.counts / std::abs(epoch->counts_per_unit);
        pga >= settings_.live.alarm_pga_cm_s2) {
        const std::string code = station_of_channel(added->channel);
        const UtcTime slot = std::chrono::floor<std::chrono::duration<std::int64_t, std::deca>>(added->peak.start);
        const std::lock_guard lock(mutex_);
        auto& held =
            strong_
                .try_emplace({slot, code}, StrongShaking{code, network.stations.at(code).location, added->peak.start})
                .first->second;
        held.time = std::min(held.time, added->peak.start);
        held.pga_cm_s2 = std::max(held.pga_cm_s2, pga);
    }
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
    for (const auto& inventory : inventories_) {
        const auto network = inventory.network();
        for (const auto& [code, station] : network->stations) {
            stations.try_emplace(code, LiveStation{network, &station});
        }
    }
    return stations;
}

}  // namespace vshake
