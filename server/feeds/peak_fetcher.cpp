#include "server/feeds/peak_fetcher.hpp"

#include <spdlog/spdlog.h>

#include <algorithm>
#include <optional>
#include <stdexcept>
#include <vector>

#include "core/base/text.hpp"
#include "core/formats/origins.hpp"
#include "server/base/backoff.hpp"
#include "server/base/outgoing_http.hpp"
#include "server/events/alarms.hpp"

namespace vshake {
namespace {

/// Gives the time of the earthquake that a reply is about, if the reply tells.
std::optional<UtcTime> time_named_in(const Inputs& inputs) {
    if (inputs.events.size() == 1) {
        return inputs.events.front().time;
    }
    std::vector<UtcTime> times;
    for (const auto& station : inputs.observations.stations) {
        if (station.time) {
            times.push_back(*station.time);
        }
    }
    std::ranges::sort(times);
    return times.empty() ? std::nullopt : std::optional(times[times.size() / 2]);
}

}  // namespace

Inputs fetch_peaks(const PeakSourceSettings& source, const std::string& id, const std::stop_token& stop) {
    const auto reply =
        send_request({replaced(source.url, "{id}", url_encoded(id)), from_seconds(source.timeout_s)}, stop);
    if (reply.status == 204 || reply.status == 404 || (reply.status == 200 && trimmed(reply.body).empty())) {
        return {};
    }
    if (reply.status != 200) {
        throw UnexpectedStatus(reply.status);
    }
    Inputs inputs = read_inputs(reply.body);
    if (inputs.observations.size() == 0 && !inputs.refused.empty()) {
        throw std::runtime_error("every row is refused, such as " + shortened(describe(inputs.refused.front()), 200));
    }
    return inputs;
}

PeakFetcher::PeakFetcher(Store& store, Intake& intake, Health& health, const Settings& settings,
                         const PeakSourceSettings& source)
    : store_(store), intake_(intake), health_(health), settings_(settings), source_(source) {
    health.add_feed(source.name, std::nullopt);
}

std::chrono::milliseconds PeakFetcher::operator()(const std::stop_token& stop) {
    using std::chrono::milliseconds;
    const Backoff intervals{from_seconds(source_.first_interval_s),
                            from_seconds(std::max(source_.first_interval_s, source_.longest_interval_s))};
    const auto events = store_.events().known_since(store_.now() - from_seconds(3600 * source_.stop_after_hours));
    std::erase_if(progress_, [&](const auto& entry) {
        return std::ranges::none_of(events, [&](const StoredEvent& stored) { return stored.event.id == entry.first; });
    });
    if (progress_.empty()) {
        health_.feed_is_idle(source_.name);
    }
    milliseconds rest = std::chrono::minutes(1);
    // If a source has used one id for two earthquakes, only the later one is fetched.
    std::map<std::string, Solution> asked;
    std::map<std::string, UtcTime> latest_use;
    for (const auto& stored : events) {
        UtcTime& time = latest_use[(asked[stored.event.id] = asked_solution(stored)).origin.id];
        time = std::max(time, stored.event.time);
    }
    for (const auto& stored : events) {
        const std::string& remote_id = asked.at(stored.event.id).origin.id;
        if (remote_id.empty() || stored.event.time < latest_use.at(remote_id)) {
            continue;
        }
        Progress& progress = progress_[stored.event.id];
        if (const auto wait = progress.due - std::chrono::steady_clock::now();
            wait.count() > 0 && progress.remote_id == remote_id) {
            rest = std::min(rest, std::chrono::ceil<milliseconds>(wait));
            continue;
        }
        auto interval = std::clamp<milliseconds>(store_.now() - stored.created, intervals.first, intervals.longest);
        try {
            health_.feed_replied(source_.name, fetch(stored.event, asked.at(stored.event.id), stop));
            progress.failures = 0;
        } catch (const std::exception& error) {
            health_.feed_failed(source_.name, error.what());
            interval = std::min(interval, intervals.after(++progress.failures));
        }
        progress.remote_id = remote_id;
        progress.due = std::chrono::steady_clock::now() + interval;
        return milliseconds(0);  // start over, in case a larger event has come
    }
    return rest;
}

Solution PeakFetcher::asked_solution(const StoredEvent& stored) {
    for (auto& member : earthquake_of(store_.solutions().of_event(stored.event.id), settings_.intake).members) {
        if (source_.id_from.empty() ? member.entry == stored.founder : member.source == source_.id_from) {
            return std::move(static_cast<Solution&>(member));
        }
    }
    return {};
}

bool PeakFetcher::fetch(const Event& event, const Solution& asked, const std::stop_token& stop) {
    const std::string& event_id = event.id;
    Inputs inputs = fetch_peaks(source_, asked.origin.id, stop);
    if (inputs.observations.size() == 0 && !inputs.rupture) {
        return false;
    }
    if (const auto time = time_named_in(inputs); time && std::chrono::abs(*time - event.time) > max_revision_shift) {
        pass_over(store_, settings_, {source_.name, event_id, message("peaks_of_another_time", format_time(*time))},
                  false);
        return false;
    }
    clear_passed_over(store_, settings_, source_.name, event_id);
    // A report that counts its responses comes from a public form. It is marked as such, so that its effect on the map
    // has the same limits as the answers to vshake's own form.
    for (auto& report : inputs.observations.reports) {
        report.place = report.responses ? std::string(felt_answer_place) : report.place;
    }
    for (auto& station : inputs.observations.stations) {
        station.source = source_.name;  // the file may name only the software that wrote it
    }
    Receipt receipt = intake_.submit_observations(asked.entry, inputs.observations,
                                                  {source_.name + ' ' + asked.origin.id, Precedence::gathered});
    if (inputs.rupture) {
        receipt.changed += intake_.submit_rupture(asked.entry, *inputs.rupture).changed;
    }
    if (receipt.changed > 0) {
        spdlog::info("peaks {}: {} new or changed for {}{}", source_.name, receipt.changed, event_id,
                     inputs.refused.empty() ? ""
                                            : fmt::format("; refused {}, the first {}", inputs.refused.size(),
                                                          shortened(describe(inputs.refused.front()), 300)));
    }
    return true;
}

}  // namespace vshake
