#include "server/feeds/waveform_fetcher.hpp"

#include <fmt/format.h>
#include <spdlog/spdlog.h>

#include <algorithm>
#include <set>
#include <stdexcept>
#include <string_view>

#include "core/base/text.hpp"
#include "core/waveforms/miniseed_record.hpp"
#include "server/base/backoff.hpp"
#include "server/base/outgoing_http.hpp"

namespace vshake {
namespace {

constexpr std::size_t stations_per_request = 40;

/// Parts a reply by station. It stops at a record that is cut short, as when the reply broke off.
std::map<std::string, std::string> records_by_station(std::string_view reply) {
    std::map<std::string, std::string> records;
    while (const auto record = read_miniseed_record(reply, MiniseedPart::header)) {
        if (record->sample_count > 0) {
            records[record->network + '.' + record->station] += reply.substr(0, record->length);
        }
        reply.remove_prefix(record->length);
    }
    return records;
}

}  // namespace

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
    std::erase_if(schedules_, [&](const auto& entry) {
        return std::ranges::none_of(events, [&](const StoredEvent& stored) { return stored.event.id == entry.first; });
    });
    if (events.empty()) {
        health_.feed_is_idle(name_);
    }
    for (const auto& stored : events) {
        const EventWindows windows(store_, stored, settings_);
        Schedule& schedule =
            schedules_.try_emplace(stored.event.id, Schedule{stored.event.time, windows.later_events()}).first->second;
        // The records were cut by the origins as they were then.
        const bool is_revised = std::chrono::abs(schedule.origin_time - stored.event.time) > std::chrono::seconds(5) ||
                                schedule.later_events != windows.later_events();
        if (inventory_.network()->stations.empty() ||
            (!is_revised && std::chrono::steady_clock::now() < schedule.due)) {
            continue;
        }
        try {
            schedule.attempts = fetch_event(windows, is_revised, stop) ? 1 : schedule.attempts + 1;
        } catch (const std::runtime_error& error) {
            health_.feed_failed(name_, error.what());
            ++schedule.attempts;
        }
        schedule.origin_time = stored.event.time;
        schedule.later_events = windows.later_events();
        schedule.due =
            std::chrono::steady_clock::now() + Backoff{first_interval, std::chrono::hours(1)}.after(schedule.attempts);
        return std::chrono::milliseconds(0);  // a larger earthquake may have come meanwhile
    }
    return std::min<std::chrono::milliseconds>(first_interval, std::chrono::seconds(5));
}

bool WaveformFetcher::fetch_event(const EventWindows& windows, bool is_revised, const std::stop_token& stop) {
    const Event& event = windows.event();
    const Sender sender{name_, Precedence::gathered};
    std::set<std::string> measured;
    std::map<std::string, Station> sound;
    Observations outdated;
    for (const auto& station : store_.observations().stations_of(event.id)) {
        const bool is_own = station.source == name_;
        if (is_own && !windows.holds(station)) {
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
    Wanted wanted;
    bool has_open_window = false;
    for (const auto& [code, station] : network->stations) {
        if (const auto arrivals = windows.at(station.location); arrivals && !measured.contains(code)) {
            if (arrivals->to < now()) {
                wanted.emplace_back(code, *arrivals);
            }
            has_open_window = has_open_window || arrivals->to >= now();
        }
    }
    std::ranges::stable_sort(wanted, {}, [](const auto& one) { return one.second.earliest_p; });
    for (std::span rest = wanted; !rest.empty();) {
        const std::size_t count = std::min(rest.size(), stations_per_request);
        RecordedStations recorded;
        fetch_stations(windows, *network, rest.first(count), recorded, stop);
        // An archive may give less than it did before.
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
        rest = rest.subspan(count);
    }
    return has_open_window;
}

void WaveformFetcher::fetch_stations(const EventWindows& windows, const Network& network,
                                     std::span<const Wanted::value_type> wanted, RecordedStations& recorded,
                                     const std::stop_token& stop) {
    std::string lines;
    for (const auto& [code, arrivals] : wanted) {
        for (const auto& channel : network.stations.at(code).channels) {
            lines += fmt::format("{} {} {}\n", replaced(replaced(channel.first, "..", ".--."), ".", " "),
                                 fdsn_time(arrivals.from), fdsn_time(arrivals.to + std::chrono::seconds(1)));
        }
    }
    const auto reply =
        send_request({source_.url, from_seconds(source_.timeout_s), lines, {"Content-Type: text/plain"}}, stop);
    if (reply.status == 413 && wanted.size() > 1) {
        fetch_stations(windows, network, wanted.first(wanted.size() / 2), recorded, stop);
        fetch_stations(windows, network, wanted.subspan(wanted.size() / 2), recorded, stop);
        return;
    }
    auto records = records_by_station(reply.body);
    if (reply.status != 204 && (reply.status != 200 || (records.empty() && !reply.body.empty()))) {
        throw std::runtime_error(fmt::format("HTTP status {}, and no miniSEED", reply.status));
    }
    health_.feed_succeeded(name_);
    for (const auto& [code, arrivals] : wanted) {
        try {
            windows.measure(records[code], network.inventory, arrivals, name_, recorded);
        } catch (const InputError& error) {
            spdlog::warn("{}: {} cannot be measured: {}", name_, code, shortened(error.what(), 300));
        }
    }
}

}  // namespace vshake
