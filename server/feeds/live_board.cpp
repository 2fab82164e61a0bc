#include "server/feeds/live_board.hpp"

#include <algorithm>
#include <chrono>
#include <map>
#include <optional>

#include "core/base/json.hpp"

namespace vshake {
namespace {

/// A quiet record takes up to 7 s to fill, and some more to arrive.
constexpr double late_after_s = 20;
constexpr std::chrono::minutes fault_shows{5};

Json live_station_json(const std::string& code, const NetworkStation& station, const PacketBuffer& buffer,
                       UtcTime time) {
    std::optional<double> age_s;
    std::optional<double> pga_cm_s2;
    double latency_s = 0;
    Json faults = Json::array();
    for (const auto& [id, epoch] : station.channels) {
        const ChannelState state = buffer.state(id);
        const double channel_age_s = seconds_between(state.newest.value_or(UtcTime()), time);
        if (!state.fault.empty() && time - state.fault_time < fault_shows) {
            faults.push_back({{"channel", id}, {"code", state.fault}});
        } else if (time - state.newest.value_or(UtcTime()) > silent_after) {
            faults.push_back({{"channel", id}, {"code", "silent"}});
        }
        if (state.newest) {
            age_s = std::min(age_s.value_or(channel_age_s), channel_age_s);
            latency_s = std::max(latency_s, state.latency_s);
        }
        if (channel_age_s < late_after_s && epoch.sensor == Sensor::accelerometer) {
            pga_cm_s2 = std::max(pga_cm_s2.value_or(0), state.peak_counts / std::abs(epoch.counts_per_unit));
        }
    }
    const bool is_silent =
        std::all_of(faults.begin(), faults.end(), [](const Json& fault) { return fault["code"] == "silent"; }) &&
        faults.size() == station.channels.size();
    const char* state = is_silent                                          ? "silent"
                        : !faults.empty()                                  ? "faulty"
                        : latency_s > late_after_s || age_s > late_after_s ? "late"
                                                                           : "ok";
    return {{"station", code},
            {"name", station.name},
            {"lon", station.location.lon},
            {"lat", station.location.lat},
            {"state", state},
            {"age_s", age_s ? Json(rounded(*age_s, 0)) : Json()},
            {"pga_cm_s2", pga_cm_s2 > 0 ? Json(rounded_to_digits(pga_cm_s2.value_or(0), 2)) : Json()},
            {"faults", is_silent ? Json::array() : faults}};
}

}  // namespace

void LiveBoard::refresh(LiveNetwork& live, Metrics& metrics) {
    const UtcTime time = now();
    live.buffer.expire(time);
    Json stations = Json::array();
    std::map<std::string, int> counts{{"ok", 0}, {"late", 0}, {"faulty", 0}, {"silent", 0}};
    for (const auto& [code, one] : live.stations()) {
        stations.push_back(live_station_json(code, *one.station, live.buffer, time));
        ++counts[stations.back()["state"]];
    }
    for (const auto& [state, count] : counts) {
        metrics.set(Gauge::live_stations, count, state);
    }
    metrics.set(Gauge::live_buffer, static_cast<double>(live.buffer.held_bytes()));
    auto document =
        std::make_shared<const std::string>(to_text({{"time", format_time(time)}, {"stations", std::move(stations)}}));
    const std::lock_guard lock(mutex_);
    document_ = std::move(document);
}

std::shared_ptr<const std::string> LiveBoard::document() const {
    const std::lock_guard lock(mutex_);
    return document_;
}

}  // namespace vshake
