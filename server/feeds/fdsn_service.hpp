#pragma once

#include <chrono>
#include <optional>
#include <stdexcept>
#include <stop_token>
#include <string>

#include "config/connection_settings.hpp"
#include "core/formats/inputs.hpp"
#include "server/store/solution_store.hpp"

namespace vshake {

/// The questions that vshake asks of one FDSN event service (specification 1.2). Each throws std::runtime_error if the
/// service fails, or gives something that is no catalogue.
class FdsnService {
public:
    FdsnService(const FeedSettings& feed, const Bounds& region)
        : feed_(feed), region_(region), asks_all_magnitudes_(feed.format == "xml") {}

    /// Lists the region's events from `start`. With no `end` the window is open, since the service's clock may be
    /// ahead.
    Inputs list(UtcTime start, std::optional<UtcTime> end, const std::stop_token& stop);

    /// Asks for one event by its id alone. Gives nothing if the service no longer knows it.
    std::optional<Inputs> ask_for(const Solution& solution, const std::stop_token& stop);

    /// How long the last reply asked vshake to wait.
    std::chrono::seconds retry_after() const { return retry_after_; }

private:
    /// Gives nothing for an empty reply with status 200, which a failing proxy may give as well as the service.
    std::optional<Inputs> query(const std::string& url, const std::string& parameters, const std::stop_token& stop);

    const FeedSettings& feed_;
    Bounds region_;
    bool asks_all_magnitudes_;
    std::chrono::seconds retry_after_{};
};

}  // namespace vshake
