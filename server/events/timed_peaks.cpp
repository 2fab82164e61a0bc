#include "server/events/timed_peaks.hpp"

#include <algorithm>
#include <cmath>
#include <set>

#include "core/domain/geodesy.hpp"
#include "core/records/measured_station.hpp"

namespace vshake {
namespace {

/// A peak may seem to come this long before the origin, whose time is itself an estimate.
constexpr std::chrono::seconds early_allowance{10};
constexpr double shear_wave_km_s = 4;

Arrivals arrivals_of(const Event& event, Location location) {
    return arrivals_at(location, event, {});  // the settings decide only where a record is cut
}

/// A smaller shock takes no peak from the strong shaking of a larger one, nor a far smaller one from its coda.
bool is_drowned_out(const Event& event, const Station& peak, const std::vector<StoredEvent>& events) {
    return event.magnitude && std::ranges::any_of(events, [&](const StoredEvent& other) {
               const double excess = other.event.magnitude.value_or(0) - event.magnitude.value_or(0);
               if (excess < 1 || other.status == MapStatus::cancelled) {
                   return false;
               }
               const UtcTime time = peak.time.value();
               const Arrivals arrivals = arrivals_of(other.event, peak.location);
               return time >= arrivals.earliest_s &&
                      (time <= arrivals.earliest_end ||
                       (excess >= 2.5 && explains_shaking(other.event, peak.location, time)));
           });
}

std::string best_event_for(const Station& peak, const std::vector<StoredEvent>& events,
                           const IntakeSettings& settings) {
    std::string best;
    double least_misfit_s = INFINITY;
    for (const auto& stored : events) {
        const Event& event = stored.event;
        const auto delay = peak.time.value() - event.time;
        if (delay < -early_allowance || delay > std::chrono::seconds(settings.peak_window_s) ||
            (peak.source == unlocated_source && !explains_shaking(event, peak.location, peak.time.value()))) {
            continue;
        }
        const double travel_s =
            std::hypot(geodesic_km(event.hypocentre.location, peak.location), event.hypocentre.depth_km) /
            shear_wave_km_s;
        // A cancelled event keeps a peak that no other can explain, since it may be restored.
        const double misfit_s = std::abs(std::chrono::duration<double>(delay).count() - travel_s) +
                                (stored.status == MapStatus::cancelled ? 1e6 : 0) +
                                (is_drowned_out(event, peak, events) ? 1e4 : 0);
        if (misfit_s < least_misfit_s) {
            least_misfit_s = misfit_s;
            best = event.id;
        }
    }
    return best;
}

/// Returns whether the event's station changed.
bool refresh_station(Store& store, const std::string& event_id, const std::string& key) {
    const auto peaks = store.waiting_peaks().timed_of(event_id, key);
    if (peaks.empty()) {
        return store.observations().remove_station(event_id, key);
    }
    Station strongest =
        std::ranges::max(peaks, {}, [](const TimedPeak& peak) { return peak.station.motion[Quantity::pga]; }).station;
    for (const auto& peak : peaks) {
        strongest.motion[Quantity::pgv] = std::max(strongest.motion[Quantity::pgv], peak.station.motion[Quantity::pgv]);
    }
    return store.observations().save(event_id, {{strongest}, {}}) > 0;
}

/// Stations are rewritten only for peaks that move or were just `posted`, so that later corrections stand.
std::map<std::string, std::size_t> reassign_peaks(Store& store, const IntakeSettings& settings, UtcTime first,
                                                  UtcTime last,
                                                  const std::set<std::pair<std::string, UtcTime>>& posted = {}) {
    const auto events =
        store.events().actual_between(first - std::chrono::seconds(settings.peak_window_s), last + early_allowance);
    std::set<std::pair<std::string, std::string>> to_refresh;
    for (auto& peak : store.waiting_peaks().timed_between(first, last)) {
        const std::string key = key_of(peak.station);
        std::string best = best_event_for(peak.station, events, settings);
        if (best != peak.event_id) {
            to_refresh.emplace(peak.event_id, key);
            to_refresh.emplace(best, key);
            peak.event_id = std::move(best);
            store.waiting_peaks().assign(peak);
        } else if (posted.contains({key, peak.station.time.value()})) {
            to_refresh.emplace(best, key);
        }
    }
    std::map<std::string, std::size_t> changes;
    for (const auto& [event_id, key] : to_refresh) {
        if (!event_id.empty()) {
            changes[event_id] += refresh_station(store, event_id, key) ? 1 : 0;
        }
    }
    for (const auto& [event_id, changed] : changes) {
        if (changed > 0) {
            store.events().mark_changed(event_id);
        }
    }
    return changes;
}

}  // namespace

bool explains_shaking(const Event& event, Location location, UtcTime time) {
    const Arrivals arrivals = arrivals_of(event, location);
    const double coda_s = event.magnitude.value_or(7) >= 6 ? 120 : 10;
    // A record may start several seconds before the wave in it.
    return time >= seconds_after(arrivals.earliest_p, -10) && time <= seconds_after(arrivals.earliest_end, coda_s);
}

std::map<std::string, std::size_t> add_timed_peaks(Store& store, const IntakeSettings& settings,
                                                   const std::vector<Station>& peaks) {
    std::set<std::pair<std::string, UtcTime>> posted;
    for (const auto& peak : peaks) {
        store.waiting_peaks().add_timed(peak);
        posted.emplace(key_of(peak), peak.time.value());
    }
    const auto [first, last] = std::ranges::minmax_element(peaks, {}, &Station::time);
    return reassign_peaks(store, settings, first->time.value(), last->time.value(), posted);
}

void reassign_peaks_after(Store& store, const IntakeSettings& settings, UtcTime origin_time) {
    reassign_peaks(store, settings, origin_time - early_allowance,
                   origin_time + std::chrono::seconds(settings.peak_window_s));
}

}  // namespace vshake
