#pragma once

// Which event counts as the latest. docs/dashboard.md states the rule.

#include <map>
#include <string>
#include <vector>

#include "core/base/json_fwd.hpp"
#include "server/store/store.hpp"

namespace vshake {

/// Events by their ids. An empty id stands for none.
struct Headlines {
    std::string event;
    std::map<std::string, std::string, std::less<>> by_county;  ///< only where that is another event
    std::vector<std::string> main_shocks;  ///< of the last day, the strongest first, without their aftershocks
    std::string exercise;                  ///< the one that is running now
    /// If the newest earthquake is an aftershock: its id, with those of its damaging main shocks.
    std::map<std::string, std::vector<std::string>> aftershock_of;

    const std::string& event_for(std::string_view county_code) const {
        const auto found = by_county.find(county_code);
        return found == by_county.end() ? event : found->second;
    }
};

Headlines find_headlines(Store& store);

/// The field `latest` of /status.
Json to_json(const Headlines& headlines);

}  // namespace vshake
