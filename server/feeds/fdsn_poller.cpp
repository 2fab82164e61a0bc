#include "server/feeds/fdsn_poller.hpp"

#include <spdlog/spdlog.h>

#include "core/base/text.hpp"
#include "server/base/backoff.hpp"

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

/// An id counts as listed even if the service now gives it to another earthquake, which says nothing against the first.
bool lists(const Inputs& listing, const Solution& solution) {
    return solution.source_id.empty()
               ? std::ranges::count(listing.events, solution.origin.id, &Event::id) > 0
               : std::ranges::count(listing.origin_notes, solution.source_id, &OriginNote::source_id) > 0;
}

}  // namespace

FdsnPoller::FdsnPoller(Store& store, Intake& intake, Health& health, const FeedSettings& feed,
                       const IntakeSettings& settings)
    : store_(store), intake_(intake), health_(health), feed_(feed), service_(feed, settings.region) {
    health.add_feed(feed.name, from_seconds(3 * feed.interval_s + feed.timeout_s));
}

std::chrono::milliseconds FdsnPoller::operator()(const std::stop_token& stop) {
    const auto interval = from_seconds(feed_.interval_s);
    try {
        health_.feed_replied(feed_.name, poll(stop));
        failures_ = 0;
        return interval;
    } catch (const std::exception& error) {
        if (!stop.stop_requested()) {
            health_.feed_failed(feed_.name, error.what());
        }
        // Services fail most just after a large earthquake, so the wait stays short.
        return std::max<std::chrono::milliseconds>(Backoff{interval, 4 * interval}.after(++failures_),
                                                   service_.retry_after());
    }
}

Inputs FdsnPoller::take(Inputs listing) {
    for (const auto& refusal : listing.refused) {
        if (refusals_logged_.size() < 10'000 && refusals_logged_.insert(refusal.name + refusal.reason).second) {
            spdlog::warn("feed {}: refused {}", feed_.name, shortened(describe(refusal), 300));
        }
    }
    for (const auto& receipt : intake_.submit_solutions(listing, {Inlet::Kind::feed, feed_.name})) {
        if (receipt.changed > 0) {
            spdlog::info("feed {}: {} event {}", feed_.name, receipt.is_new_event ? "new" : "revised",
                         receipt.event_id);
        }
    }
    return listing;
}

bool FdsnPoller::poll(const std::stop_token& stop) {
    const UtcTime time = store_.now();
    const UtcTime start = time - std::chrono::hours(feed_.lookback_hours);
    const Inputs listing = take(service_.list(start, std::nullopt, stop));
    check_missing(listing, start, stop);
    try {
        catch_up(time, stop);
    } catch (const std::exception& error) {
        spdlog::log(failed_catch_ups_++ == 0 ? spdlog::level::warn : spdlog::level::debug,
                    "feed {}: catching up failed, and will be tried again: {}", feed_.name, error.what());
    }
    return !listing.events.empty();
}

void FdsnPoller::catch_up(UtcTime time, const std::stop_token& stop) {
    auto bookmarks = store_.bookmarks("feed");
    const auto bookmark = bookmarks.get(feed_.name);
    const UtcTime caught_up =
        bookmark ? std::clamp<UtcTime>(parse_time("bookmark", *bookmark), time - longest_catch_up, time) : time;
    const UtcTime reach = std::min<UtcTime>(caught_up + catch_up_slice, time);
    if (time - caught_up > 2 * bookmark_interval) {
        const std::chrono::hours lookback(feed_.lookback_hours);
        take(service_.list(caught_up - lookback, reach - lookback, stop));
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
        const std::string& id = solution.full_id();
        if (lists(listing, solution) || (polls_missed[id] = polls_missed_[id] + 1) < polls_to_miss) {
            continue;
        }
        std::optional<Inputs> found;
        try {
            found = service_.ask_for(solution, stop);
        } catch (const std::runtime_error&) {
            polls_missed[id] = -polls_between_checks;  // a failure proves nothing
            continue;
        }
        if (found && (lists(take(*found), solution) || !found->refused.empty())) {
            polls_missed[id] = -polls_between_checks;
        } else if (!intake_.withdraw(solution).event_id.empty()) {
            spdlog::info("feed {}: event {} was deleted", feed_.name, id);
        }
    }
    polls_missed_ = std::move(polls_missed);
}

}  // namespace vshake
