#include "server/feeds/event_windows.hpp"

#include <algorithm>
#include <array>
#include <chrono>
#include <functional>

#include "core/base/json.hpp"
#include "core/domain/geodesy.hpp"
#include "core/records/record_json.hpp"
#include "core/records/running_peaks.hpp"
#include "core/waveforms/miniseed.hpp"
#include "server/events/association.hpp"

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

EventWindows::EventWindows(Store& store, StoredEvent stored, const Settings& settings)
    : stored_(std::move(stored)),
      later_(store.events().standing_between(event().time + std::chrono::milliseconds(1),
                                             event().time + std::chrono::minutes(10))),
      settings_(settings) {}

std::vector<Event> EventWindows::later_events() const {
    std::vector<Event> events;
    std::ranges::transform(later_, std::back_inserter(events), &StoredEvent::event);
    return events;
}

std::optional<Arrivals> EventWindows::at(Location location) const {
    const auto [held, is_new] = by_location_.try_emplace({location.lon, location.lat});
    if (is_new) {
        held->second = compute_arrivals(location);
    }
    return held->second;
}

std::optional<Arrivals> EventWindows::compute_arrivals(Location location) const {
    if (geodesic_km(location, event().hypocentre.location) > settings_.map.max_observation_distance_km) {
        return std::nullopt;
    }
    const Arrivals alone = arrivals_at(location, event(), settings_.records);
    std::optional<UtcTime> next;
    for (const auto& later : later_) {
        // The record ends at the P wave of the first earthquake whose S wave would drown this one's shaking.
        const Arrivals arrivals = arrivals_at(location, later.event, settings_.records);
        if (arrivals.earliest_p < next.value_or(alone.to) && arrivals.earliest_p > alone.earliest_p &&
            owner({Shaking::Kind::peak, location, arrivals.earliest_s}, std::array{&stored_, &later},
                  settings_.intake) == &later) {
            next = arrivals.earliest_p;
        }
    }
    return next ? arrivals_at(location, event(), settings_.records, next) : alone;
}

bool EventWindows::contains_peak_of(const Station& station) const {
    const auto arrivals = at(station.location);
    return !arrivals || !station.time ||
           (!arrivals->is_overtaken() && *station.time >= arrivals->from && *station.time <= arrivals->to);
}

void EventWindows::measure(const std::string& records, const Inventory& inventory, const Arrivals& arrivals,
                           const std::string& source, RecordedStations& recorded) const {
    with_traces(records, inventory, [&](const std::vector<ListedTrace>& traces) {
        MeasuredStation measured = measure_station(traces, event(), settings_.records, arrivals.next_earthquake);
        measured.station.source = source;
        validate(measured.station);
        recorded.details[measured.station.code] =
            to_text(to_json(measured, settings_.records.intensity_scale, Curves::included));
        recorded.stations.push_back(std::move(measured.station));
    });
}

bool WatchedEvents::update(Store& store, const std::vector<StoredEvent>& events, const Settings& settings) {
    std::map<std::string, std::int64_t> revisions;
    for (const auto& stored : events) {
        revisions[stored.event.id] = stored.revision;
    }
    const std::int64_t term = store.leader_term();
    if (revisions == revisions_ && term == term_) {
        return false;
    }
    std::vector<EventWindows> windows;
    windows.reserve(events.size());
    for (const auto& stored : events) {
        windows.emplace_back(store, stored, settings);
    }
    windows_ = std::move(windows);
    revisions_ = std::move(revisions);
    term_ = term;
    return true;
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
