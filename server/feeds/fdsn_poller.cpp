#include "server/feeds/fdsn_poller.hpp"

#include <spdlog/spdlog.h>

#include "core/base/text.hpp"
#include "server/base/backoff.hpp"
#include "server/base/outgoing_http.hpp"

namespace vshake {
namespace {

using namespace std::chrono_literals;

constexpr std::chrono::days longest_catch_up{30};
constexpr std::chrono::days catch_up_slice{1};
constexpr std::chrono::minutes bookmark_interval{10};
/// An event must be missing this often in a row, and then unknown by its id, to count as deleted.
constexpr int polls_to_miss = 2;
/// An event that is missing from the list but known by its id is asked for again after this many polls.
constexpr int polls_between_checks = 30;

/// The specification's times have no zone.
std::string fdsn_time(UtcTime time) {
    return format_time(std::chrono::floor<std::chrono::seconds>(time)).substr(0, 19);
}

class UnexpectedStatus : public std::runtime_error {
public:
    explicit UnexpectedStatus(int code) : std::runtime_error(fmt::format("HTTP status {}", code)), status(code) {}
    int status;
};

}  // namespace

FdsnPoller::FdsnPoller(Store& store, Intake& intake, Health& health, const FeedSettings& feed,
                       const IntakeSettings& settings)
    : store_(store), intake_(intake), health_(health), feed_(feed), settings_(settings) {
    health.add_feed(feed.name, from_seconds(3 * feed.interval_s + feed.timeout_s));
}

std::chrono::milliseconds FdsnPoller::operator()(const std::stop_token& stop) {
    const auto interval = from_seconds(feed_.interval_s);
    try {
        poll(stop);
        failures_ = 0;
        health_.feed_succeeded(feed_.name);
        return interval;
    } catch (const std::exception& error) {
        if (!stop.stop_requested()) {
            health_.feed_failed(feed_.name, error.what());
        }
        // Services fail most just after a large earthquake, so the wait stays short.
        return std::max<std::chrono::milliseconds>(Backoff{interval, 4 * interval}.after(++failures_), retry_after_);
    }
}

Inputs FdsnPoller::query(const std::string& parameters, const std::stop_token& stop) {
    const char joint = feed_.url.find('?') == std::string::npos ? '?' : '&';
    retry_after_ = 0s;
    const auto reply = send_request(
        {fmt::format("{}{}{}&format={}", feed_.url, joint, parameters, feed_.format), from_seconds(feed_.timeout_s)},
        stop);
    retry_after_ = reply.retry_after;
    if (reply.status != 200 && reply.status != 204) {
        throw UnexpectedStatus(reply.status);
    }
    Inputs inputs = reply.status == 204 || trimmed(reply.body).empty() ? Inputs() : read_inputs(reply.body);
    for (const auto& refusal : inputs.refused) {
        if (refusals_logged_.size() < 10'000 && refusals_logged_.insert(refusal.name + refusal.reason).second) {
            spdlog::warn("feed {}: refused {}", feed_.name, shortened(describe(refusal), 300));
        }
    }
    return inputs;
}

Inputs FdsnPoller::take_window(const std::string& times, const std::stop_token& stop) {
    // The query has no least magnitude, since that would hide an event that has no magnitude yet.
    const Bounds& region = settings_.region;
    Inputs listing = query(fmt::format("{}&minlatitude={}&maxlatitude={}&minlongitude={}&maxlongitude={}", times,
                                       region.south, region.north, region.west, region.east),
                           stop);
    for (const auto& receipt : intake_.submit_solutions(listing, {Inlet::Kind::feed, feed_.name})) {
        if (receipt.changed > 0) {
            spdlog::info("feed {}: {} event {}", feed_.name, receipt.is_new_event ? "new" : "revised",
                         receipt.event_id);
        }
    }
    return listing;
}

void FdsnPoller::poll(const std::stop_token& stop) {
    const UtcTime time = store_.now();
    const UtcTime start = time - std::chrono::hours(feed_.lookback_hours);
    // The window has no end, since the service's clock may be ahead of ours.
    check_missing(take_window("starttime=" + fdsn_time(start), stop), start, stop);
    try {
        catch_up(time, stop);
    } catch (const std::exception& error) {
        spdlog::log(failed_catch_ups_++ == 0 ? spdlog::level::warn : spdlog::level::debug,
                    "feed {}: catching up failed, and will be tried again: {}", feed_.name, error.what());
    }
}

void FdsnPoller::catch_up(UtcTime time, const std::stop_token& stop) {
    auto bookmarks = store_.bookmarks("feed");
    const auto bookmark = bookmarks.get(feed_.name);
    const UtcTime caught_up =
        bookmark ? std::clamp<UtcTime>(parse_time("bookmark", *bookmark), time - longest_catch_up, time) : time;
    const UtcTime reach = std::min<UtcTime>(caught_up + catch_up_slice, time);
    if (time - caught_up > 2 * bookmark_interval) {
        const std::chrono::hours lookback(feed_.lookback_hours);
        take_window(
            fmt::format("starttime={}&endtime={}", fdsn_time(caught_up - lookback), fdsn_time(reach - lookback)), stop);
        failed_catch_ups_ = 0;
    }
    if (!bookmark || time - caught_up > bookmark_interval) {
        bookmarks.set(feed_.name, format_time(reach));
    }
}

void FdsnPoller::check_missing(const Inputs& listing, UtcTime start, const std::stop_token& stop) {
    std::map<std::string, int> polls_missed;
    // A minute inside the window, so that an event does not seem deleted as it ages out.
    for (const auto& solution : store_.solutions().standing_since(feed_.name, start + 1min)) {
        const std::string& id = solution.origin.id;
        if (std::ranges::count(listing.events, id, &Event::id) > 0 ||
            (polls_missed[id] = polls_missed_[id] + 1) < polls_to_miss) {
            continue;
        }
        Inputs found;
        try {
            found = query("eventid=" + url_encoded(id), stop);
        } catch (const UnexpectedStatus& error) {
            // The USGS answers 409 for a deleted event. Any other failure proves nothing.
            if (error.status != 404 && error.status != 409 && error.status != 410) {
                polls_missed[id] = -polls_between_checks;
                continue;
            }
        }
        intake_.submit_solutions(found, {Inlet::Kind::feed, feed_.name});
        if (std::ranges::count(found.events, id, &Event::id) > 0 || !found.refused.empty()) {
            polls_missed[id] = -polls_between_checks;
        } else if (!intake_.withdraw(solution).event_id.empty()) {
            spdlog::info("feed {}: event {} was deleted", feed_.name, id);
        }
    }
    polls_missed_ = std::move(polls_missed);
}

}  // namespace vshake
