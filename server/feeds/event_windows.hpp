#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "core/records/station_records.hpp"
#include "server/feeds/station_inventory.hpp"
#include "server/store/store.hpp"

namespace vshake {

/// The time window of an earthquake's record at each station. If another earthquake follows closely, it ends the window
/// early.
class EventWindows {
public:
    EventWindows(Store& store, StoredEvent stored, const Settings& settings);

    const Event& event() const { return stored_.event; }
    /// Nothing for a station too far away to be mapped.
    std::optional<Arrivals> at(Location location) const;
    /// False for a station whose peak a revised origin, or a newly known earthquake, has put outside its window.
    bool contains_peak_of(const Station& station) const;
    /// The windows change only when these events or the origin do.
    std::vector<Event> later_events() const;

    /// Measures one station's miniSEED as `vshake record` does, and adds it to `recorded` under that source.
    void measure(const std::string& records, const Inventory& inventory, const Arrivals& arrivals,
                 const std::string& source, RecordedStations& recorded) const;

private:
    std::optional<Arrivals> compute_arrivals(Location location) const;

    StoredEvent stored_;
    std::vector<StoredEvent> later_;
    const Settings& settings_;
    mutable std::map<std::pair<double, double>, std::optional<Arrivals>> by_location_;
};

/// The windows of the events that a background job follows. They are read from the store only when one of them changes.
class WatchedEvents {
public:
    /// Gives true, and makes the windows again, unless these are the same events at the same revisions as last time.
    /// A new term as leader counts as a change, since another node may have worked on them meanwhile.
    bool update(Store& store, const std::vector<StoredEvent>& events, const Settings& settings);

    /// They are in the order of the last update.
    const std::vector<EventWindows>& windows() const { return windows_; }
    bool has(const std::string& event_id) const { return revisions_.contains(event_id); }

private:
    std::int64_t term_ = -1;
    std::map<std::string, std::int64_t> revisions_;
    std::vector<EventWindows> windows_;
};

/// With one horizontal lost, a station's peaks may be too low.
bool has_both_horizontals(const Station& station);

/// Measures one station's peaks so far. The miniSEED may be empty.
std::optional<Station> running_peaks_in(const std::string& records, const Inventory& inventory,
                                        const Arrivals& arrivals, const RecordSettings& settings);

}  // namespace vshake
