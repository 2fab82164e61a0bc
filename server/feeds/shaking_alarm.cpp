#include "server/feeds/shaking_alarm.hpp"

#include <algorithm>
#include <chrono>
#include <map>
#include <optional>
#include <stop_token>
#include <string>
#include <string_view>
#include <vector>

#include "core/base/text.hpp"
#include "core/domain/station_merge.hpp"
#include "core/records/measured_station.hpp"
#include "server/events/announcements.hpp"
#include "server/feeds/live_mapper.hpp"

namespace vshake {
namespace {

constexpr std::chrono::seconds coincidence{60};
constexpr std::chrono::seconds episode_length{180};
constexpr const char* episode_topic = "unexplained shaking";

/// An earthquake explains shaking from its P wave until its coda, unless it is far too small for it.
bool is_explained(const StrongShaking& shaking, const std::vector<StoredEvent>& events,
                  const RecordSettings& settings) {
    return std::ranges::any_of(events, [&](const StoredEvent& stored) {
        const Arrivals arrivals = arrivals_at(shaking.location, stored.event, settings);
        const double coda_s = stored.event.magnitude.value_or(7) >= 6 ? 120 : 10;
        // A record may start several seconds before the wave in it.
        return shaking.time >= seconds_after(arrivals.earliest_p, -10) &&
               shaking.time <= seconds_after(arrivals.earliest_end, coda_s);
    });
}

/// Finds the first minute in which enough different stations shook.
std::vector<StrongShaking> first_episode(const std::vector<StrongShaking>& unexplained, int least_stations) {
    for (auto first = unexplained.begin(); first != unexplained.end(); ++first) {
        std::map<std::string_view, StrongShaking> by_site;
        for (auto one = first; one != unexplained.end() && one->time <= first->time + coincidence; ++one) {
            auto& held = by_site.try_emplace(without_network(one->station), *one).first->second;
            held.pga_cm_s2 = std::max(held.pga_cm_s2, one->pga_cm_s2);
        }
        if (std::ssize(by_site) >= least_stations) {
            std::vector<StrongShaking> episode;
            std::ranges::transform(by_site, std::back_inserter(episode),
                                   [](const auto& entry) { return entry.second; });
            std::ranges::stable_sort(episode, {}, &StrongShaking::time);
            return episode;
        }
    }
    return {};
}

Message alarm_of(const std::vector<StrongShaking>& episode) {
    std::vector<std::string> codes;
    std::ranges::transform(episode, std::back_inserter(codes), &StrongShaking::station);
    return message("shaking_without_origin", episode.size(), shortened(joined(codes, ", "), 60),
                   format_time(episode.front().time).substr(11, 8),
                   std::ranges::max(episode, {}, &StrongShaking::pga_cm_s2).pga_cm_s2);
}

/// With no origin there is no telling whether a record holds all of the shaking, so each peak is a lower bound unless
/// the shaking has died down.
std::vector<Station> peaks_of_episode(LiveNetwork& live, UtcTime start, const RecordSettings& settings) {
    const UtcTime quiet_until = start - std::chrono::seconds(30);
    const UtcTime end = start + episode_length;
    const Arrivals window{.earliest_p = quiet_until,
                          .earliest_s = start,
                          .latest_s = end,
                          .from = quiet_until - std::chrono::seconds(30),
                          .to = end,
                          .earliest_end = start + coincidence};
    std::vector<Station> stations;
    for (const auto& entry : live.stations()) {
        const LiveStation& one = entry.second;
        if (auto station = running_peaks_in(running_records(live.buffer, *one.station, window), one.network->inventory,
                                            window, settings)) {
            station->source = live_source;
            station->peak_state = station->is_lower_bound() ? PeakState::at_least : PeakState::complete;
            stations.push_back(std::move(*station));
        }
    }
    return stations;
}

}  // namespace

BackgroundLoop::Step shaking_alarm(Store& store, Intake& intake, LiveNetwork& live, const Settings& settings) {
    return [&store, &intake, &live, &settings, alarm_seen = std::optional<UtcTime>()](const std::stop_token&) mutable {
        constexpr std::chrono::milliseconds rest{500};
        auto unexplained = live.strong_shaking();
        if (unexplained.empty()) {
            return rest;
        }
        const UtcTime time = now();
        const auto events = store.events().standing_between(time - 2 * packet_lifetime, time + coincidence);
        const auto strong = unexplained;
        std::erase_if(unexplained,
                      [&](const StrongShaking& one) { return is_explained(one, events, settings.records); });
        auto memory = store.bookmarks(episode_topic);
        const auto last = memory.get("start");
        const UtcTime start = last ? parse_time("start", *last) : UtcTime();
        const auto is_in_episode = [&](const StrongShaking& one) {
            return one.time >= start && one.time < start + episode_length;
        };
        if (const std::string key = "shaking " + format_time(start);
            store.alarms().has(key) && std::ranges::any_of(strong, is_in_episode)) {
            alarm_seen = alarm_seen.value_or(time);
            if (2 * std::ranges::count_if(unexplained, is_in_episode) < std::ranges::count_if(strong, is_in_episode)) {
                store.transaction([&] { store.alarms().remove(key); });
            } else if (time > std::max(start + episode_length, *alarm_seen) + std::chrono::seconds(5) &&
                       memory.get("held") != last) {
                const auto peaks = peaks_of_episode(live, start, settings.records);
                store.transaction([&] {
                    intake.submit_timed_peaks(peaks);
                    memory.set("held", format_time(start));
                });
            }
        }
        std::erase_if(unexplained, [&](const StrongShaking& one) { return one.time < start + episode_length; });
        if (const auto episode = first_episode(unexplained, settings.live.alarm_stations); !episode.empty()) {
            store.transaction([&] {
                memory.set("start", format_time(episode.front().time));
                raise_alarm(store, settings, "shaking " + format_time(episode.front().time), alarm_of(episode));
            });
            alarm_seen.reset();
        }
        return rest;
    };
}

}  // namespace vshake
