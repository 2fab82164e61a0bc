#pragma once

#include <optional>
#include <string>
#include <vector>

#include "core/domain/observations.hpp"

namespace vshake {

class Database;

struct TimedPeak {
    Station station;       ///< with its time
    std::string event_id;  ///< empty while it is held
};

/// Peaks that wait: for their event to become known, or for their moment in an exercise.
class WaitingPeakStore {
public:
    explicit WaitingPeakStore(Database& database) : database_(database) {}

    /// Replaces a peak of the same station, source and time, which keeps its event.
    void add_timed(const Station& station);
    std::vector<TimedPeak> timed_between(UtcTime first, UtcTime last);
    std::vector<TimedPeak> timed_of(const std::string& event_id, const std::string& station_key);
    void assign(const TimedPeak& peak);
    std::size_t held_count();
    /// Drops the peaks that came before that time and still have no event. Returns how many it dropped.
    int forget_held_before(UtcTime received);

    void schedule(const std::string& event_id, UtcTime due, const Station& station);
    std::optional<UtcTime> next_due();
    /// Removes what it returns.
    std::vector<TimedPeak> take_due(UtcTime time);

private:
    Database& database_;
};

}  // namespace vshake
