#pragma once

#include <optional>
#include <string>
#include <vector>

#include "core/records/station_records.hpp"
#include "server/feeds/station_inventory.hpp"
#include "server/store/store.hpp"

namespace vshake {

/// An earthquake, with those that follow closely enough to end its stations' records.
class EventWindows {
public:
    EventWindows(Store& store, StoredEvent stored, const Settings& settings);

    const Event& event() const { return stored_.event; }
    /// Nothing for a station too far away to be mapped.
    std::optional<Arrivals> at(Location location) const;
    /// False for a station whose peak a revised origin, or a newly known earthquake, has put outside its window.
    bool holds(const Station& station) const;
    /// The windows move only when this, or the origin, changes.
    std::vector<Event> later_events() const;

    /// Measures one station's miniSEED as `vshake record` does, and adds it to `recorded` under that source.
    void measure(const std::string& records, const Inventory& inventory, const Arrivals& arrivals,
                 const std::string& source, RecordedStations& recorded) const;

private:
    StoredEvent stored_;
    std::vector<StoredEvent> later_;
    const Settings& settings_;
};

/// With one horizontal lost, a station's peaks may be too low.
bool has_both_horizontals(const Station& station);

/// Measures one station's peaks so far. The miniSEED may be empty.
std::optional<Station> running_peaks_in(const std::string& records, const Inventory& inventory,
                                        const Arrivals& arrivals, const RecordSettings& settings);

}  // namespace vshake
