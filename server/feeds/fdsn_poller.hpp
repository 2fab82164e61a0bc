#pragma once

#include <map>
#include <optional>
#include <set>
#include <string>

#include "server/base/background_loop.hpp"
#include "server/base/health.hpp"
#include "server/events/intake.hpp"
#include "server/feeds/fdsn_service.hpp"

namespace vshake {

/// Polls one FDSN event service. Not every server has `updatedafter`, so each poll asks for a
/// whole window of time.
class FdsnPoller {
public:
    FdsnPoller(Store& store, Intake& intake, Health& health, const FeedSettings& feed, const IntakeSettings& settings);

    /// A BackgroundLoop::Step.
    std::chrono::milliseconds operator()(const std::stop_token& stop);

private:
    /// Gives true if the service lists an earthquake.
    bool poll(const std::stop_token& stop);
    /// Reads one slice of what an outage left unread, since a service may refuse to list a long time at once.
    void catch_up(UtcTime time, const std::stop_token& stop);
    /// Hands a reply in, and returns it.
    Inputs take(Inputs listing);
    void check_missing(const Inputs& listing, UtcTime start, const std::stop_token& stop);

    Store& store_;
    Intake& intake_;
    Health& health_;
    const FeedSettings& feed_;
    FdsnService service_;
    int failures_ = 0;
    int failed_catch_ups_ = 0;
    std::map<std::string, int> polls_missed_;  // by the service's id
    std::set<std::string> refusals_logged_;
};

}  // namespace vshake
