#pragma once

#include <chrono>
#include <map>
#include <set>
#include <stop_token>
#include <string>
#include <vector>

#include "server/base/background_loop.hpp"
#include "server/base/health.hpp"
#include "server/events/intake.hpp"
#include "server/feeds/event_windows.hpp"

namespace vshake {

/// Asks an FDSN dataselect service for each new earthquake's records, again and again while some station has none that
/// is sound, since an archive lags behind the stream.
class WaveformFetcher {
public:
    WaveformFetcher(Store& store, Intake& intake, Health& health, const Settings& settings,
                    const WaveformSourceSettings& source, const StationInventory& inventory);

    std::chrono::milliseconds operator()(const std::stop_token& stop);

private:
    struct Schedule {
        UtcTime origin_time;
        std::vector<Event> later_events;
        int attempts = 0;
        std::chrono::steady_clock::time_point due;
        std::set<std::string> closed_stations;
    };

    /// Returns true if the window of some station is still open.
    bool fetch_event(const EventWindows& windows, bool is_revised, Schedule& schedule, const std::stop_token& stop);

    Store& store_;
    Intake& intake_;
    Health& health_;
    const Settings& settings_;
    const WaveformSourceSettings& source_;
    const StationInventory& inventory_;
    std::string name_;
    WatchedEvents watched_;
    std::map<std::string, Schedule> schedules_;
};

}  // namespace vshake
