#pragma once

#include <map>
#include <string>

#include "server/base/background_loop.hpp"
#include "server/base/health.hpp"
#include "server/events/intake.hpp"

namespace vshake {

/// Asks the service for one earthquake, and reads its reply, which is empty if it has nothing yet. Throws
/// std::runtime_error if the service fails, or if the reply has rows and none can be used.
Inputs fetch_peaks(const PeakSourceSettings& source, const std::string& id, const std::stop_token& stop);

/// Fetches each recent event's peaks from one service, again and again at intervals that double. The schedule counts
/// from when the event became known, so it needs no memory: after a restart, each event is simply fetched once more.
class PeakFetcher {
public:
    PeakFetcher(Store& store, Intake& intake, Health& health, const Settings& settings,
                const PeakSourceSettings& source);

    /// A BackgroundLoop::Step.
    std::chrono::milliseconds operator()(const std::stop_token& stop);

private:
    struct Progress {
        std::string remote_id;
        std::chrono::steady_clock::time_point due;
        int failures = 0;
    };

    /// Gives the solution whose id goes into the address. It has none if the feed that supplies it lacks the event.
    Solution asked_solution(const StoredEvent& stored);
    /// Gives true if the service had something.
    bool fetch(const Event& event, const Solution& asked, const std::stop_token& stop);

    Store& store_;
    Intake& intake_;
    Health& health_;
    const Settings& settings_;
    const PeakSourceSettings& source_;
    std::map<std::string, Progress> progress_;
};

}  // namespace vshake
