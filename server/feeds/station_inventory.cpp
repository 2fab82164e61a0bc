#include "server/feeds/station_inventory.hpp"

#include <fmt/format.h>
#include <fnmatch.h>
#include <spdlog/spdlog.h>

#include <algorithm>
#include <cctype>
#include <chrono>
#include <string_view>

#include "core/base/files.hpp"
#include "core/base/text.hpp"
#include "core/formats/inputs.hpp"
#include "server/base/backoff.hpp"
#include "server/base/outgoing_http.hpp"

namespace vshake {
namespace {

constexpr std::chrono::seconds inventory_timeout{120};

std::filesystem::path inventory_copy(const Settings& settings, const std::string& name) {
    return std::filesystem::path(settings.server.data_dir) / "inventories" / (name + ".xml");
}

std::string station_service_beside(const Settings& settings, const WaveformSourceSettings& source) {
    const Bounds& box = settings.intake.region;
    return fmt::format("{}?minlatitude={}&maxlatitude={}&minlongitude={}&maxlongitude={}{}",
                       replaced(source.url, "/dataselect/", "/station/"), box.south, box.north, box.west, box.east,
                       source.streams.empty() ? "&channel=HN%3F,HG%3F,HL%3F,EN%3F" : "");
}

std::string fetch_station_xml(std::string url, const std::stop_token& stop) {
    if (url.find("level=") == std::string::npos) {
        // Closed epochs would make the reply many times larger.
        url += fmt::format("{}level=response&starttime={}", url.find('?') == std::string::npos ? '?' : '&',
                           fdsn_time(now() - std::chrono::days(31)));
    }
    auto reply = send_request({url, inventory_timeout}, stop);
    if (reply.status != 200) {
        throw std::runtime_error(fmt::format("the station service gives HTTP status {}", reply.status));
    }
    return std::move(reply.body);
}

void add_station_files(const std::filesystem::path& path, Inventory& inventory) {
    if (!std::filesystem::is_directory(path)) {
        add_station_xml(read_file(path, max_input_bytes), inventory);
        return;
    }
    for (const auto& entry : std::filesystem::directory_iterator(path)) {
        try {
            if (lower_case(entry.path().extension().string()) == ".xml") {
                add_station_files(entry.path(), inventory);
            }
        } catch (const std::runtime_error& error) {
            spdlog::warn("{}: NOT READ: {}", shortened(entry.path().string(), 300), shortened(error.what(), 300));
        }
    }
}

/// The codes go into commands and queries as they are.
bool has_plain_codes(const std::string& channel) {
    const auto codes = split(channel, '.');
    return codes.size() == 4 && channel.size() <= 20 && !codes[0].empty() && !codes[1].empty() &&
           codes[3].size() == 3 && std::ranges::all_of(channel, [](unsigned char letter) {
               return letter == '.' || (letter < 128 && std::isalnum(letter) != 0);
           });
}

}  // namespace

const ChannelEpoch* Network::find(const std::string& channel) const {
    const auto station = stations.find(station_of_channel(channel));
    if (station == stations.end()) {
        return nullptr;
    }
    const auto found = station->second.channels.find(channel);
    return found == station->second.channels.end() ? nullptr : &found->second;
}

StationInventory::StationInventory(const Settings& settings, const SeedlinkSettings& server)
    : StationInventory(server.inventory, server.streams, inventory_copy(settings, "seedlink-" + server.name)) {}

StationInventory::StationInventory(const Settings& settings, const WaveformSourceSettings& source)
    : StationInventory(source.inventory.empty() ? station_service_beside(settings, source) : source.inventory,
                       source.streams, inventory_copy(settings, "waveforms-" + source.name)) {}

StationInventory::StationInventory(std::string source, std::vector<std::string> streams, std::filesystem::path copy)
    : source_(std::move(source)), streams_(std::move(streams)), copy_(std::move(copy)) {
    try {
        if (is_web_address(source_) && std::filesystem::exists(copy_)) {
            Inventory inventory;
            add_station_files(copy_, inventory);
            take(std::move(inventory));
        }
    } catch (const std::runtime_error& error) {
        spdlog::warn("{}: cannot be used: {}", copy_.string(), shortened(error.what(), 300));
    }
}

void StationInventory::refresh(const std::stop_token& stop, bool keeps_copy) {
    Inventory inventory;
    if (!is_web_address(source_)) {
        add_station_files(source_, inventory);
        take(std::move(inventory));
        return;
    }
    const std::string xml = fetch_station_xml(source_, stop);
    add_station_xml(xml, inventory);
    take(std::move(inventory));
    if (keeps_copy) {
        create_folders(copy_.parent_path());
        replace_file(copy_, xml);
    }
}

void StationInventory::take(Inventory inventory) {
    auto network = std::make_shared<Network>(Network{std::move(inventory)});
    const UtcTime time = now();
    for (const auto& entry : network->inventory.epochs) {
        const std::string& id = entry.first;
        const auto epochs = network->inventory.epochs_during(id, time, time + std::chrono::seconds(1));
        if (epochs.empty() || !has_plain_codes(id)) {
            continue;
        }
        const ChannelEpoch& epoch = epochs.front();
        // SEED's slow bands, such as L, are sampled too seldom for a peak.
        const bool is_accelerometer =
            std::string_view("HEBCD").find(id[id.size() - 3]) != std::string_view::npos &&
            (epoch.unusable.empty() ? epoch.sensor == Sensor::accelerometer : id[id.size() - 2] == 'N');
        const auto matches = [&](const std::string& pattern) { return fnmatch(pattern.c_str(), id.c_str(), 0) == 0; };
        if (streams_.empty() ? !is_accelerometer : std::ranges::none_of(streams_, matches)) {
            continue;
        }
        if (!epoch.unusable.empty() || !epoch.location) {
            network->unusable.push_back(id + ": " + (epoch.location ? epoch.unusable : "has no coordinates"));
            continue;
        }
        if (!epoch.doubt.empty()) {
            network->doubtful.push_back(id + ": " + epoch.doubt);
        }
        NetworkStation& station = network->stations[station_of_channel(id)];
        station.name = epoch.station_name;
        station.location = *epoch.location;
        station.channels[id] = epoch;
    }
    if (network->stations.empty() || network->stations.size() > max_network_stations) {
        throw std::runtime_error(
            fmt::format("the inventory gives {} usable stations, and must give 1 to {}; check streams",
                        network->stations.size(), max_network_stations));
    }
    const std::lock_guard lock(mutex_);
    network_ = std::move(network);
}

std::shared_ptr<const Network> StationInventory::network() const {
    const std::lock_guard lock(mutex_);
    return network_;
}

BackgroundLoop::Step keep_inventory(StationInventory& inventory, Health& health, const std::string& name) {
    health.add_feed(name, std::nullopt);
    return [&inventory, &health, name, failures = 0](const std::stop_token& stop) mutable -> std::chrono::milliseconds {
        try {
            inventory.refresh(stop);
            health.feed_succeeded(name);
            const auto network = inventory.network();
            for (const auto* lines : {&network->unusable, &network->doubtful}) {
                for (const auto& line : *lines) {
                    spdlog::warn("{}: {}", name, shortened(line, 300));
                }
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

}  // namespace vshake
