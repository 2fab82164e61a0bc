#include "server/feeds/waveform_fetcher.hpp"

#include <fmt/format.h>
#include <spdlog/spdlog.h>

#include <algorithm>
#include <set>
#include <stdexcept>

#include "core/base/text.hpp"
#include "server/base/backoff.hpp"
#include "server/feeds/dataselect_service.hpp"

namespace vshake {

WaveformFetcher::WaveformFetcher(Store& store, Intake& intake, Health& health, const Settings& settings,
                                 const WaveformSourceSettings& source, const StationInventory& inventory)
    : store_(store),
      intake_(intake),
      health_(health),
      settings_(settings),
      source_(source),
      inventory_(inventory),
      name_("waveforms " + source.name) {
    health.add_feed(name_, std::nullopt);
}

std::chrono::milliseconds WaveformFetcher::operator()(const std::stop_token& stop) {
    const auto first_interval = from_seconds(source_.first_interval_s);
    auto events = store_.events().known_since(store_.now() - from_seconds(3600 * source_.stop_after_hours));
    std::erase_if(events, [](const StoredEvent& stored) { return stored.event.id.starts_with("demo-"); });
    watched_.update(store_, events, settings_);
    std::erase_if(schedules_, [&](const auto& entry) { return !watched_.has(entry.first); });
    if (events.empty()) {
        health_.feed_is_idle(name_);
    }
    for (const auto& windows : watched_.windows()) {
        const Event& event = windows.event();
        Schedule& schedule =
            schedules_.try_emplace(event.id, Schedule{event.time, windows.later_events()}).first->second;
        // If this origin or a later earthquake has changed since the last fetch, the windows have moved, and the
        // records are fetched again.
        const bool is_revised = std::chrono::abs(schedule.origin_time - event.time) > std::chrono::seconds(5) ||
                                schedule.later_events != windows.later_events();
        if (inventory_.network()->stations.empty() ||
            (!is_revised && std::chrono::steady_clock::now() < schedule.due)) {
            continue;
        }
        try {
            schedule.attempts = fetch_event(windows, is_revised, schedule, stop) ? 1 : schedule.attempts + 1;
        } catch (const std::runtime_error& error) {
            health_.feed_failed(name_, error.what());
            ++schedule.attempts;
        }
        schedule.origin_time = event.time;
        schedule.later_events = windows.later_events();
        schedule.due =
            std::chrono::steady_clock::now() + Backoff{first_interval, std::chrono::hours(1)}.after(schedule.attempts);
        return std::chrono::milliseconds(0);  // a larger earthquake may have come meanwhile
    }
    return std::min<std::chrono::milliseconds>(first_interval, std::chrono::seconds(5));
}

bool WaveformFetcher::fetch_event(const EventWindows& windows, bool is_revised, Schedule& schedule,
                                  const std::stop_token& stop) {
    const Event& event = windows.event();
    const Sender sender{name_, Precedence::gathered};
    std::set<std::string> measured;
    std::map<std::string, Station> sound;
    Observations outdated;
    bool has_given_records = false;
    for (const auto& station : store_.observations().stations_of(event.id)) {
        const bool is_own = station.source == name_;
        has_given_records = has_given_records || is_own;
        if (is_own && !windows.contains_peak_of(station)) {
            outdated.stations.push_back(station);
            continue;
        }
        if (is_own && station.fault.empty()) {
            sound.emplace(station.code, station);
        }
        if (station.j_s && station.fault.empty() && !(is_own && is_revised) &&
            (station.channels.empty() || has_both_horizontals(station))) {
            measured.insert(station.code);  // only a record gives J_S, so one with just its peaks is still asked for
        }
    }
    if (outdated.size() > 0) {
        intake_.withdraw_observations(event.id, outdated, sender);
    }
    const auto network = inventory_.network();
    const auto arrivals_of = [&](const std::string& code) { return windows.at(network->stations.at(code).location); };
    std::vector<StationWindow> wanted;
    bool has_open_window = false;
    for (const auto& entry : network->stations) {
        if (const auto arrivals = arrivals_of(entry.first); arrivals && !measured.contains(entry.first)) {
            if (arrivals->to < now()) {
                wanted.push_back({entry.first, arrivals->from, arrivals->to});
            }
            has_open_window = has_open_window || arrivals->to >= now();
        }
    }
    std::ranges::stable_sort(wanted, {}, [&](const auto& one) { return arrivals_of(one.station).value().earliest_p; });
    const auto take = [&](const RecordsByStation& records) {
        RecordedStations recorded;
        for (const auto& [code, bytes] : records) {
            try {
                windows.measure(bytes, network->inventory, arrivals_of(code).value(), name_, recorded);
            } catch (const InputError& error) {
                spdlog::warn("{}: {} cannot be measured: {}", name_, code, shortened(error.what(), 300));
            }
        }
        has_given_records = has_given_records || !recorded.stations.empty();
        // If the archive now gives a worse record of a station than before, the stored one is kept.
        std::erase_if(recorded.stations, [&](const Station& fresh) {
            const auto held = sound.find(fresh.code);
            const bool is_worse =
                held != sound.end() &&
                (!fresh.fault.empty() || (has_both_horizontals(held->second) && !has_both_horizontals(fresh)));
            if (is_worse) {
                recorded.details.erase(fresh.code);
            }
            return is_worse;
        });
        intake_.submit_records(event.id, recorded, sender);
    };
    fetch_windows(source_, *network, wanted, schedule.closed_stations, take, stop);
    // An archive that gives nothing counts as failed only if most stations are still unmeasured. If the live stream has
    // given most of them, the rest are probably dead.
    if (!has_given_records && wanted.size() > measured.size()) {
        health_.feed_failed(name_, fmt::format("it gives no record of {}, from {} stations, of which {} are closed",
                                               event.id, wanted.size(), schedule.closed_stations.size()));
    } else if (!wanted.empty()) {
        health_.feed_succeeded(name_);
    }
    return has_open_window;
}

}  // namespace vshake
