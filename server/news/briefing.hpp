#pragma once

// What messages need of a map beyond its version's document. It is worked out while the map is in memory, so that no
// SMS waits for a file. It names facilities, and so is kept apart from what anyone may read.

#include <string>
#include <vector>

#include "config/connection_settings.hpp"
#include "core/base/json_fwd.hpp"
#include "grid/impact/facilities.hpp"
#include "grid/mapping/shake_map.hpp"
#include "server/news/situation.hpp"

namespace vshake {

/// The bookmarks that hold each event's briefing, which is that of its latest version.
inline constexpr const char* briefing_topic = "briefings";

/// Gives a warning for each id or type that a subscriber names and that matches no facility, since no message would
/// ever be sent about it.
std::vector<std::string> unknown_facility_names(const std::vector<SubscriberSettings>& subscribers,
                                                const std::vector<Facility>& facilities);

/// `shown` is the impact of the map as it is shown. The briefing goes by the map without the public's answers.
/// Of the facilities, it keeps those that a subscriber names and that have probably passed their thresholds.
Json make_briefing(const ShakeMap& map, const Impact& shown, const Region& region,
                   const std::vector<Facility>& facilities, const std::vector<SubscriberSettings>& subscribers);

/// Adds the first places, the country's first counties and the subscriber's facilities.
void add_briefing(const Json& briefing, const SubscriberSettings& subscriber, Situation& situation);

}  // namespace vshake
