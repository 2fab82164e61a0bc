#include "server/feeds/shaking_alarm.hpp"

#include <algorithm>
#include <chrono>
#include <map>
#include <stop_token>
#include <string>
#include <string_view>
#include <vector>

#include "core/base/json.hpp"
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
/// The value of each of these bookmarks is the start of a recent episode.
constexpr const char* episode_topic = "unexplained shaking";
/// The key of each of these is the start of an episode whose alarm is active. Its value is a JSON object that tells,
/// for each station, how many "bytes" of its record were measured, and the time of the "peak" that was stored.
constexpr const char* open_episode_topic = "open shaking alarms";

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

bool is_in_episode(UtcTime time, UtcTime start) {
    return start <= time && time < start + episode_length;
}

/// A station whose samples came late may have shaken before the stations that started the episode.
bool leads_up_to_episode(UtcTime time, UtcTime start) {
    return start - episode_length < time && time < start;
}

/// Gives the part of a station's record that is measured for the episode. `stray` is in order of time.
Arrivals window_of(const std::string& station, UtcTime start, const std::vector<StrongShaking>& stray) {
    const auto earlier = std::ranges::find_if(stray, [&](const StrongShaking& one) {
        return one.station == station && leads_up_to_episode(one.time, start);
    });
    const UtcTime onset = earlier == stray.end() ? start : earlier->time;
    return {.earliest_p = onset - quiet_before_episode,
            .earliest_s = onset,
            .latest_s = start + episode_length,
            .from = onset - 2 * quiet_before_episode,
            .to = start + episode_length,
            .earliest_end = start + coincidence};
}

class ShakingAlarm {
public:
    ShakingAlarm(Store& store, Intake& intake, LiveNetwork& live, const Settings& settings)
        : store_(store), intake_(intake), live_(live), settings_(settings) {}

    std::chrono::milliseconds operator()(const std::stop_token& /*stop*/) {
        const auto strong = live_.strong_shaking();
        const auto stray = stray_among(strong);
        auto unclaimed = stray;
        std::map<UtcTime, std::string> open;
        for (const auto& [key, measured] : store_.bookmarks(open_episode_topic).all()) {
            if (const UtcTime start = parse_time("start", key); !end_if_over(start, strong)) {
                std::erase_if(unclaimed,
                              [&](const StrongShaking& one) { return leads_up_to_episode(one.time, start); });
                open[start] = measured;
            }
        }
        // A new alarm goes first, so that a failure to store an older one's peaks cannot hold it back.
        if (const auto episode = first_episode(unclaimed, settings_.live.alarm_stations); !episode.empty()) {
            open_episode(episode);
        }
        for (const auto& [start, measured] : open) {
            // Once the buffer has dropped the episode's samples, nothing more can be measured.
            if (const auto since_end = now() - (start + episode_length);
                since_end.count() > 0 && since_end <= packet_lifetime) {
                store_peaks(start, measured, stray);
            }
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

    /// Keeps the shaking that belongs to no known earthquake, and to no episode.
    std::vector<StrongShaking> stray_among(std::vector<StrongShaking> shaking) {
        if (shaking.empty()) {
            return {};
        }
        const auto events = events_near(shaking.front().time, shaking.back().time);
        for (const auto& entry : store_.bookmarks(episode_topic).all()) {
            const UtcTime start = parse_time("start", entry.second);
            std::erase_if(shaking, [&](const StrongShaking& one) { return is_in_episode(one.time, start); });
        }
        std::erase_if(shaking, [&](const StrongShaking& one) { return is_explained(one, events); });
        return shaking;
    }

    void open_episode(const std::vector<StrongShaking>& episode) {
        const UtcTime start = episode.front().time;
        store_.transaction([&] {
            auto recent = store_.bookmarks(episode_topic);
            for (const auto& [key, earlier] : recent.all()) {
                if (parse_time("start", earlier) + episode_length < now() - packet_lifetime) {
                    recent.remove(key);
                }
            }
            recent.set(format_time(start), format_time(start));
            store_.bookmarks(open_episode_topic).set(format_time(start), "{}");
            raise_alarm(store_, settings_, alarm_key(start), alarm_of(episode));
        });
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

    /// Ends the alarm if earthquakes now explain most of its shaking, or if it has lapsed.
    bool end_if_over(UtcTime start, const std::vector<StrongShaking>& strong) {
        auto shaking = stored_shaking(start);
        if (shaking.empty()) {
            std::ranges::copy_if(strong, std::back_inserter(shaking),
                                 [&](const StrongShaking& one) { return is_in_episode(one.time, start); });
        }
        const auto events = events_near(start, start + episode_length);
        const auto explained =
            std::ranges::count_if(shaking, [&](const StrongShaking& one) { return is_explained(one, events); });
        const bool is_located = 2 * explained > std::ssize(shaking);
        if (!is_located && now() - start <= alarm_lifetime) {
            return false;
        }
        store_.transaction([&] {
            end_alarm(store_, settings_, alarm_key(start), message(is_located ? "now_located" : "alarm_lapsed"));
            store_.bookmarks(open_episode_topic).remove(format_time(start));
        });
        return true;
    }

    /// Measures each station of whose record the buffer holds more than was ever measured, and replaces its waiting
    /// peak. So a backlog may come in any order, and a buffer that a restart has emptied takes nothing away.
    void store_peaks(UtcTime start, const std::string& bookmark, const std::vector<StrongShaking>& stray) {
        // An earlier release kept no JSON in the bookmark.
        const Json before = bookmark.starts_with('{') ? Json::parse(bookmark) : Json::object();
        const auto events = events_near(start - episode_length, start + episode_length);
        Json measured = before;
        std::vector<Station> peaks;
        for (const auto& [code, live] : live_.stations()) {
            const Arrivals window = window_of(code, start, stray);
            const std::string records = running_records(live_.buffer, *live.station, window);
            if (records.size() <= before.value(code, Json::object()).value("bytes", std::size_t{0})) {
                continue;
            }
            measured[code]["bytes"] = records.size();
            auto peak = running_peaks_in(records, live.network->inventory, window, settings_.records);
            // If a known earthquake explains a peak, the peak is only its coda. It is dropped, or it would be taken for
            // that station's peak of the whole earthquake.
            if (peak && !is_explained({code, peak->location, peak->time.value()}, events)) {
                peak->source = unlocated_source;
                // With no origin, only shaking that has died down tells that a record holds all of it.
                peak->peak_state = peak->is_lower_bound() ? PeakState::at_least : PeakState::complete;
                measured[code]["peak"] = format_time(*peak->time);
                peaks.push_back(std::move(*peak));
            }
        }
        if (measured == before) {
            return;
        }
        store_.transaction([&] {
            for (const auto& peak : peaks) {
                if (const Json time = before.value(peak.code, Json::object()).value("peak", Json()); time.is_string()) {
                    store_.observations().forget_held(key_of(peak), parse_time("peak", time.get<std::string>()));
                }
            }
            intake_.submit_timed_peaks(peaks, std::string(live_source));
            store_.bookmarks(open_episode_topic).set(format_time(start), to_text(measured));
        });
    }

    Store& store_;
    Intake& intake_;
    LiveNetwork& live_;
    const Settings& settings_;
};

}  // namespace

BackgroundLoop::Step shaking_alarm(Store& store, Intake& intake, LiveNetwork& live, const Settings& settings) {
    return ShakingAlarm(store, intake, live, settings);
}

}  // namespace vshake
