#include "server/feeds/event_windows.hpp"

#include <algorithm>
#include <chrono>
#include <functional>

#include "core/base/json.hpp"
#include "core/domain/geodesy.hpp"
#include "core/records/record_json.hpp"
#include "core/records/running_peaks.hpp"
#include "core/waveforms/miniseed.hpp"

namespace vshake {
namespace {

/// The traces can be loaded only inside `use`.
void with_traces(const std::string& records, const Inventory& inventory,
                 const std::function<void(const std::vector<ListedTrace>&)>& use) {
    if (records.empty()) {
        return;
    }
    const RecordFile file = record_file_in_memory("the stream", records);
    MiniseedIndex index;
    std::vector<std::string> unused;
    index.add(file, records, unused);
    use(index.traces(inventory));
}

}  // namespace

EventWindows::EventWindows(Store& store, Event event, const Settings& settings)
    : event_(std::move(event)), settings_(settings) {
    for (auto& stored : store.events().standing_between(event_.time, event_.time + std::chrono::minutes(10))) {
        if (stored.event.time > event_.time) {
            later_.push_back(std::move(stored.event));
        }
    }
}

std::optional<Arrivals> EventWindows::at(Location location) const {
    if (geodesic_km(location, event_.hypocentre.location) > settings_.map.max_observation_distance_km) {
        return std::nullopt;
    }
    const Arrivals alone = arrivals_at(location, event_, settings_.records);
    std::optional<UtcTime> next;
    for (const auto& later : later_) {
        // A smaller shock during the rupture must not cut the main shock's record short, nor a far smaller one its
        // coda.
        const UtcTime arrival = arrivals_at(location, later, settings_.records).earliest_p;
        const double excess = later.magnitude.value_or(0) - event_.magnitude.value_or(9);
        if (arrival < next.value_or(alone.to) && arrival > alone.earliest_p &&
            (excess > 0 || (arrival > alone.earliest_end && excess > -2.5))) {
            next = arrival;
        }
    }
    return next ? arrivals_at(location, event_, settings_.records, next) : alone;
}

bool EventWindows::holds(const Station& station) const {
    const auto arrivals = at(station.location);
    return !arrivals || !station.time ||
           (!arrivals->is_overtaken() && *station.time >= arrivals->from && *station.time <= arrivals->to);
}

void EventWindows::measure(const std::string& records, const Inventory& inventory, const Arrivals& arrivals,
                           const std::string& source, RecordedStations& recorded) const {
    with_traces(records, inventory, [&](const std::vector<ListedTrace>& traces) {
        MeasuredStation measured = measure_station(traces, event_, settings_.records, arrivals.next_earthquake);
        measured.station.source = source;
        validate(measured.station);
        recorded.details[measured.station.code] =
            to_text(to_json(measured, settings_.records.intensity_scale, Curves::included));
        recorded.stations.push_back(std::move(measured.station));
    });
}

bool has_both_horizontals(const Station& station) {
    return std::ranges::count_if(station.channels, [](const Channel& channel) {
               return channel.orientation == Orientation::horizontal && !channel.amplitudes.empty() &&
                      channel.amplitudes.front().flag.empty();
           }) >= 2;
}

std::optional<Station> running_peaks_in(const std::string& records, const Inventory& inventory,
                                        const Arrivals& arrivals, const RecordSettings& settings) {
    std::optional<Station> station;
    with_traces(records, inventory, [&](const auto& traces) { station = running_peaks(traces, arrivals, settings); });
    return station;
}

}  // namespace vshake
