#include "server/feeds/live_mapper.hpp"

#include <spdlog/spdlog.h>

#include <algorithm>
#include <tuple>
#include <utility>

#include "core/base/text.hpp"
#include "core/records/measured_station.hpp"
#include "grid/numerics/parallel.hpp"

namespace vshake {
namespace {

constexpr const char* unfinished_topic = "growing events";
/// A window waits this long for late records. After a start, it also waits that long for the servers to replay them.
constexpr std::chrono::seconds wait_for_late_records{20};
/// A running peak is submitted again once it has grown by this factor.
constexpr double material_growth = 1.04;
const Sender live_sender{std::string(live_source), Precedence::gathered};

}  // namespace

std::string running_records(const PacketBuffer& buffer, const NetworkStation& station, const Arrivals& arrivals) {
    std::string records;
    for (const auto& [id, epoch] : station.channels) {
        if (epoch.orientation == Orientation::horizontal) {
            records +=
                buffer.records(id, arrivals.from, arrivals.to, PacketBuffer::Span::unbroken, arrivals.earliest_p);
        }
    }
    return records;
}

std::chrono::milliseconds LiveMapper::operator()(const std::stop_token& stop) {
    const UtcTime time = now();
    auto events = store_.events().standing_between(time - packet_lifetime + std::chrono::seconds(30),
                                                   time + std::chrono::minutes(1));
    if (settings_.seedlinks.empty()) {
        events.clear();
    }
    has_changed_events_ |= watched_.update(store_, events, settings_);
    if (has_changed_events_) {
        open_and_close_events();
        has_changed_events_ = false;  // only now, so that a failure of the store is tried again
    }
    for (const auto& windows : watched_.windows()) {
        follow(windows, open_[windows.event().id], stop);
    }
    return std::chrono::milliseconds(events.empty() ? 1000 : 100);
}

void LiveMapper::open_and_close_events() {
    for (auto open = open_.begin(); open != open_.end();) {
        const bool goes_on = watched_.has(open->first) &&
                             store_.events().superseded_by(open->first).size() == open->second.superseded_count;
        if (!goes_on) {
            submit_pending(open->first, open->second);
        }
        open = goes_on ? std::next(open) : open_.erase(open);
    }
    for (const auto& [id, state] : store_.bookmarks(unfinished_topic).all()) {
        if (!watched_.has(existing_event(store_, id).event.id)) {
            close_abandoned(id);
        }
    }
    for (const auto& windows : watched_.windows()) {
        if (const std::string& id = windows.event().id; !open_.contains(id)) {
            OpenEvent open{.superseded_count = store_.events().superseded_by(id).size()};
            for (auto& station : store_.observations().stations_of(id)) {
                if (station.source == live_source) {
                    open.stations[station.code].submitted = station;
                }
            }
            open_[id] = std::move(open);
        }
    }
}

void LiveMapper::follow(const EventWindows& windows, OpenEvent& open, const std::stop_token& stop) {
    using namespace std::chrono_literals;
    const auto since = [&] { return std::chrono::steady_clock::now() - open.last_submitted; };
    // Submissions are at least 2 s apart. Measuring starts a little earlier, so that its result is ready by then.
    if (since() < 1700ms) {
        return;
    }
    withdraw_outdated(windows, open);
    measure_stations(windows, open, stop);
    StationChange change = open.to_withdraw.empty() ? StationChange::none : StationChange::stronger;
    bool is_finished = true;
    for (const auto& [code, progress] : open.stations) {
        change = std::max(change, progress.change);
        const auto& latest = progress.pending ? progress.pending : progress.submitted;
        is_finished = is_finished && !(latest && latest->may_still_change());
    }
    if (since() >= (change == StationChange::stronger || is_finished ? 2s
                    : change == StationChange::settled               ? 10s
                                                                     : 30s)) {
        submit_pending(windows.event().id, open);
    }
}

void LiveMapper::withdraw_outdated(const EventWindows& windows, OpenEvent& open) {
    for (auto& [code, progress] : open.stations) {
        if (progress.submitted && !windows.contains_peak_of(*progress.submitted)) {
            open.to_withdraw.push_back(*progress.submitted);
            progress = {};
        } else if (progress.pending && !windows.contains_peak_of(*progress.pending)) {
            progress.pending.reset();
        }
    }
}

void LiveMapper::measure_stations(const EventWindows& windows, OpenEvent& open, const std::stop_token& stop) const {
    const auto stations = live_.stations();
    std::vector<std::tuple<const std::string&, const LiveStation&, Arrivals, StationProgress&>> shaken;
    for (const auto& [code, live] : stations) {
        if (const auto arrivals = windows.at(live.station->location); arrivals && now() >= arrivals->earliest_s) {
            shaken.emplace_back(code, live, *arrivals, open.stations[code]);
        }
    }
    parallel_for(shaken.size(), [&](std::size_t i) {
        const auto& [code, live, arrivals, progress] = shaken[i];
        try {
            if (!stop.stop_requested()) {
                follow_station(windows, live, arrivals, progress);
            }
        } catch (const InputError& error) {
            spdlog::warn("{}: {} cannot be measured: {}", windows.event().id, code, shortened(error.what(), 300));
        }
    });
}

void LiveMapper::follow_station(const EventWindows& windows, const LiveStation& live, const Arrivals& arrivals,
                                StationProgress& progress) const {
    std::size_t records = 0;
    bool has_all = true;
    for (const auto& channel : live.station->channels) {
        const auto extent = live_.buffer.extent(channel.first, arrivals.from, arrivals.to);
        records += extent.records;
        has_all = has_all && extent.end >= arrivals.to;
    }
    const bool is_closed = has_all || now() > std::max(arrivals.to, started_) + wait_for_late_records;
    const std::tuple measured(arrivals.from, arrivals.to, records, is_closed);
    if (std::exchange(progress.measured, measured) == measured) {
        return;
    }
    if (is_closed) {
        close_station(windows, live, arrivals, progress);
        return;
    }
    auto station = running_peaks_in(running_records(live_.buffer, *live.station, arrivals), live.network->inventory,
                                    arrivals, settings_.records);
    const auto& before = progress.submitted;
    const auto has_grown = [&](Quantity peak) {
        return station && (!before || station->motion[peak] > material_growth * before->motion[peak].value_or(0));
    };
    const bool is_stronger = has_grown(Quantity::pga) || has_grown(Quantity::pgv);
    // After a restart the server replays the samples from the start, and their early peaks must not replace the higher
    // stored ones.
    if (!station || (!is_stronger && before && station->peak_state >= before->peak_state)) {
        return;
    }
    station->source = live_source;
    validate(*station);
    progress.pending = std::move(station);
    progress.change = std::max(progress.change, is_stronger ? StationChange::stronger : StationChange::settled);
}

void LiveMapper::close_station(const EventWindows& windows, const LiveStation& live, const Arrivals& arrivals,
                               StationProgress& progress) const {
    std::string records;
    for (const auto& channel : live.station->channels) {
        records += live_.buffer.records(channel.first, arrivals.from, arrivals.to);
    }
    RecordedStations recorded;
    windows.measure(records, live.network->inventory, arrivals, std::string(live_source), recorded);
    const auto& before = progress.submitted;
    std::optional<Station> station;
    if (!recorded.stations.empty()) {
        station = recorded.stations.front();
    }
    const bool is_sound = station && station->fault.empty();
    const bool may_keep_before = before && before->fault.empty() && !arrivals.next_earthquake;
    if (!is_sound && may_keep_before && before->peak_state == PeakState::complete) {
        return;  // it was measured whole in an earlier run
    }
    if (!(is_sound && has_both_horizontals(*station)) && !arrivals.is_overtaken()) {
        auto running = running_peaks_in(running_records(live_.buffer, *live.station, arrivals), live.network->inventory,
                                        arrivals, settings_.records);
        if (may_keep_before && (!running || before->motion[Quantity::pga] > running->motion[Quantity::pga])) {
            running = before;
        }
        // The horizontal that broke off may have shaken more than the one that is left.
        if (running && (!is_sound || running->motion[Quantity::pga] >
                                         material_growth * station->motion[Quantity::pga].value_or(0))) {
            station = std::move(running);
            station->source = live_source;
            station->peak_state = PeakState::at_least;
        }
    }
    if (is_sound) {
        progress.pending_details = std::move(recorded.details);
    }
    if (station && station != before) {
        const bool is_first = !before && station->fault.empty();
        progress.pending = std::move(station);
        progress.change = std::max(progress.change, is_first ? StationChange::stronger : StationChange::closed);
    } else {
        progress.pending.reset();
    }
}

void LiveMapper::submit_pending(const std::string& event_id, OpenEvent& open) {
    RecordedStations recorded;
    for (const auto& [code, progress] : open.stations) {
        if (progress.pending) {
            recorded.stations.push_back(*progress.pending);
        }
        recorded.details.insert(progress.pending_details.begin(), progress.pending_details.end());
    }
    if (recorded.stations.empty() && open.to_withdraw.empty()) {
        return;
    }
    store_.transaction([&] {
        intake_.withdraw_observations(event_id, {open.to_withdraw, {}}, live_sender);
        intake_.submit_records(event_id, recorded, live_sender);
        store_.bookmarks(unfinished_topic).set(event_id, "");
    });
    for (auto& [code, progress] : open.stations) {
        progress = {progress.measured, std::move(progress.pending ? progress.pending : progress.submitted)};
    }
    open.to_withdraw.clear();
    open.last_submitted = std::chrono::steady_clock::now();
}

void LiveMapper::close_abandoned(const std::string& event_id) {
    store_.transaction([&] {
        auto stations = store_.observations().stations_of(existing_event(store_, event_id).event.id);
        std::erase_if(stations, [](const Station& station) {
            return station.source != live_source || !station.may_still_change();
        });
        for (auto& station : stations) {
            station.peak_state = PeakState::at_least;
        }
        intake_.submit_records(event_id, {.stations = stations}, live_sender);
        store_.bookmarks(unfinished_topic).remove(event_id);
    });
}

}  // namespace vshake
