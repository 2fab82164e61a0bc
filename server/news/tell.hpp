#pragma once

// What a subscriber is told: a pure function of what it last heard and of what is true now. docs/messages.md states the
// rule for readers.

#include <algorithm>
#include <chrono>
#include <functional>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "config/connection_settings.hpp"
#include "server/news/situation.hpp"

namespace vshake {

enum class NewsKind { earthquake, aftershock, update, cancelled };

/// A way in which the last message is no longer true.
enum class Change {
    restored,   ///< the event had been cancelled
    separated,  ///< it had been taken for another event
    merged,     ///< two announced events are one; this alone causes no message
    kind,       ///< such as from an exercise to a real earthquake
    mapping,    ///< it has lost its map, or has one again
    level,
    confirmation,  ///< the level has become unconfirmed, or is so no longer
    county_level,  ///< of a followed county
    first_place,   ///< the place with the highest priority was not named in the last message
    facilities,
    intensity,
    magnitude,
    location,
    observations,  ///< the first have come, or the last have gone
    status,
};

struct News {
    NewsKind kind = NewsKind::earthquake;
    Situation now;
    std::optional<Situation> before;
    std::vector<Change> changes;
    std::vector<std::pair<std::string, DamageLevel>> changed_county_levels;  ///< of the counties that `before` follows
    bool is_aftershock = false;
    /// Another earthquake that the subscriber has heard of, whose alert this message must not seem to end.
    std::optional<Situation> standing_alert;

    bool has(Change change) const { return std::ranges::count(changes, change) > 0; }
};

struct Heard {
    Situation situation;
    std::optional<UtcTime> outdated_since;  ///< set while a correction waits
};

struct Telling {
    std::optional<News> news;
    std::optional<UtcTime> outdated_since;  ///< to be kept in Heard; ask again `growing_map_wait` after it
};

/// A map whose stations are still recording changes every few seconds, and can cross a level's edge many times. A rise
/// of the subscriber's level is told at once. Most other corrections are told once they have lasted this long.
inline constexpr std::chrono::seconds growing_map_wait{20};

/// `heard` is absent if the subscriber has been told nothing of this earthquake. `other_alerts` gives what the
/// subscriber last heard of each other live earthquake near it in time, and is called only if there is news.
Telling tell(const SubscriberSettings& subscriber, const std::optional<Heard>& heard, const Situation& now,
             UtcTime time, const std::function<std::vector<Situation>()>& other_alerts);

/// The field `news` of a webhook's message.
Json to_json(const News& news);
News news_from_json(const Json& json);

}  // namespace vshake
