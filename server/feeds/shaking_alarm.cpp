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
#include "server/events/alarm_messages.hpp"
#include "server/events/association.hpp"
#include "server/feeds/live_mapper.hpp"

namespace vshake {
namespace {

constexpr std::chrono::seconds coincidence{60};
constexpr std::chrono::seconds episode_length{180};
constexpr std::chrono::seconds quiet_before_episode{30};
/// Holds "start", the time at which the last episode began.
constexpr const char* episode_topic = "unexplained shaking";
/// These bookmarks hold the start of each episode whose alarm is active, and whether its peaks are stored yet.
constexpr const char* open_episode_topic = "open shaking alarms";
constexpr const char* stored_word = "stored";

std::string alarm_key(UtcTime start) {
    return "shaking " + format_time(start);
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
    const UtcTime quiet_until = start - quiet_before_episode;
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
            station->source = unlocated_source;
            station->peak_state = station->is_lower_bound() ? PeakState::at_least : PeakState::complete;
            stations.push_back(std::move(*station));
        }
    }
    return stations;
}

class ShakingAlarm {
public:
    ShakingAlarm(Store& store, Intake& intake, LiveNetwork& live, const Settings& settings)
        : store_(store), intake_(intake), live_(live), settings_(settings) {}

    std::chrono::milliseconds operator()(const std::stop_token& /*stop*/) {
        const auto strong = live_.strong_shaking();
        for (const auto& [start, state] : store_.bookmarks(open_episode_topic).all()) {
            follow_episode(parse_time("start", start), state == stored_word, strong);
        }
        if (!strong.empty()) {
            look_for_episode(strong);
        }
        return std::chrono::milliseconds(500);
    }

private:
    bool is_explained(const StrongShaking& shaking, const std::vector<StoredEvent>& events) const {
        return owner({Shaking::Kind::unlocated, shaking.location, shaking.time}, events, settings_.intake) != nullptr;
    }

    std::vector<StoredEvent> events_near(UtcTime first, UtcTime last) {
        return store_.events().standing_between(first - packet_lifetime, last + coincidence);
    }

    void look_for_episode(std::vector<StrongShaking> shaking) {
        const auto last = store_.bookmarks(episode_topic).get("start");
        const UtcTime last_end = (last ? parse_time("start", *last) : UtcTime()) + episode_length;
        const auto events = events_near(shaking.front().time, shaking.back().time);
        std::erase_if(shaking,
                      [&](const StrongShaking& one) { return one.time < last_end || is_explained(one, events); });
        if (const auto episode = first_episode(shaking, settings_.live.alarm_stations); !episode.empty()) {
            const UtcTime start = episode.front().time;
            store_.transaction([&] {
                store_.bookmarks(episode_topic).set("start", format_time(start));
                store_.bookmarks(open_episode_topic).set(format_time(start), "");
                raise_alarm(store_, settings_, alarm_key(start), alarm_of(episode));
            });
        }
    }

    /// Reads an episode from its stored peaks, since the buffer soon drops its samples.
    std::vector<StrongShaking> stored_shaking(UtcTime start) {
        std::vector<StrongShaking> shaking;
        for (const auto& peak : store_.observations().between(start - quiet_before_episode, start + episode_length)) {
            if (peak.key.ends_with(unlocated_source)) {
                shaking.push_back({peak.key, peak.location, peak.time.value()});
            }
        }
        return shaking;
    }

    void follow_episode(UtcTime start, bool is_stored, std::vector<StrongShaking> shaking) {
        const UtcTime end = start + episode_length;
        std::erase_if(shaking, [&](const StrongShaking& one) { return one.time < start || one.time >= end; });
        if (auto stored = is_stored ? stored_shaking(start) : std::vector<StrongShaking>(); !stored.empty()) {
            shaking = std::move(stored);
        }
        const auto events = events_near(start, end);
        const auto explained =
            std::ranges::count_if(shaking, [&](const StrongShaking& one) { return is_explained(one, events); });
        const UtcTime time = now();
        if (const bool is_located = 2 * explained > std::ssize(shaking); is_located || time - start > alarm_lifetime) {
            store_.transaction([&] {
                end_alarm(store_, settings_, alarm_key(start), message(is_located ? "now_located" : "alarm_lapsed"));
                store_.bookmarks(open_episode_topic).remove(format_time(start));
            });
            first_seen_.erase(start);
        } else if (!is_stored && !shaking.empty() &&
                   time > std::max(end, first_seen_.try_emplace(start, time).first->second) + std::chrono::seconds(5)) {
            auto peaks = peaks_of_episode(live_, start, settings_.records);
            // If a known earthquake explains a peak, the peak is only its coda. It is dropped, or it would be taken for
            // that station's peak of the whole earthquake.
            std::erase_if(peaks, [&](const Station& peak) {
                return is_explained({peak.code, peak.location, peak.time.value()}, events);
            });
            store_.transaction([&] {
                intake_.submit_timed_peaks(peaks, std::string(live_source));
                store_.bookmarks(open_episode_topic).set(format_time(start), stored_word);
            });
        }
    }

    Store& store_;
    Intake& intake_;
    LiveNetwork& live_;
    const Settings& settings_;
    std::map<UtcTime, UtcTime> first_seen_;  // by an episode's start; after a restart, its samples are still coming
};

}  // namespace

BackgroundLoop::Step shaking_alarm(Store& store, Intake& intake, LiveNetwork& live, const Settings& settings) {
    return ShakingAlarm(store, intake, live, settings);
}

}  // namespace vshake
