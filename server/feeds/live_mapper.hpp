#pragma once

#include <chrono>
#include <map>
#include <optional>
#include <stop_token>
#include <string>
#include <string_view>
#include <tuple>
#include <vector>

#include "server/events/intake.hpp"
#include "server/feeds/event_windows.hpp"
#include "server/feeds/live_network.hpp"

namespace vshake {

inline constexpr std::string_view live_source = "live";

/// Gives the unbroken records of a station's horizontals, from before the P wave.
std::string running_records(const PacketBuffer& buffer, const NetworkStation& station, const Arrivals& arrivals);

/// For each recent earthquake, submits the live stations' peaks as they grow. When a station's window closes, it
/// submits all the measures of its record.
class LiveMapper {
public:
    LiveMapper(Store& store, Intake& intake, LiveNetwork& live, const Settings& settings)
        : store_(store), intake_(intake), live_(live), settings_(settings) {}

    std::chrono::milliseconds operator()(const std::stop_token& stop);

private:
    /// What has changed at a station, from the least urgent to the most. It decides how soon the change is submitted.
    enum class StationChange { none, closed, settled, stronger };

    struct StationProgress {
        std::tuple<UtcTime, UtcTime, std::size_t, bool> measured;  // the window, its records, and whether it was closed
        std::optional<Station> submitted;
        std::optional<Station> pending;
        std::map<std::string, std::string> pending_details;
        StationChange change = StationChange::none;
    };

    struct OpenEvent {
        std::map<std::string, StationProgress> stations;
        std::vector<Station> to_withdraw;
        std::size_t superseded_count = 0;  // a merge brings stations that were submitted under another id
        std::chrono::steady_clock::time_point last_submitted;
    };

    void open_and_close_events();
    void follow(const EventWindows& windows, OpenEvent& open, const std::stop_token& stop);
    /// If a station's peak now lies outside its window, this withdraws the station, so that it is measured again.
    static void withdraw_outdated(const EventWindows& windows, OpenEvent& open);
    void measure_stations(const EventWindows& windows, OpenEvent& open, const std::stop_token& stop) const;
    void follow_station(const EventWindows& windows, const LiveStation& live, const Arrivals& arrivals,
                        StationProgress& progress) const;
    /// Measures the whole record. If the record broke off, it takes the peaks up to the break as lower bounds.
    void close_station(const EventWindows& windows, const LiveStation& live, const Arrivals& arrivals,
                       StationProgress& progress) const;
    void submit_pending(const std::string& event_id, OpenEvent& open);
    /// If an earlier run left stations growing, and their samples are gone, this marks their peaks as lower bounds.
    void close_abandoned(const std::string& event_id);

    Store& store_;
    Intake& intake_;
    LiveNetwork& live_;
    const Settings& settings_;
    WatchedEvents watched_;
    bool has_changed_events_ = false;
    std::map<std::string, OpenEvent> open_;
    UtcTime started_ = now();
};

}  // namespace vshake
