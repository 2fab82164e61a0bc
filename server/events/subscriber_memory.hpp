#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "server/news/tell.hpp"
#include "server/store/store.hpp"

namespace vshake {

/// What one subscriber was last told of each event.
class SubscriberMemory {
public:
    SubscriberMemory(Store& store, const SubscriberSettings& subscriber);

    std::optional<Heard> heard_of(const Event& event);
    void keep(const std::string& event_id, const Heard& heard);
    /// Gives the last situation that the subscriber was told under each of these ids, with the origin that the id now
    /// leads to.
    std::vector<Situation> alerts_of(const std::map<std::string, Event>& origins_by_id);

private:
    BookmarkStore bookmarks_;
    const SubscriberSettings& subscriber_;
};

/// If a subscriber's key is new but its address is known, this moves its message history and its outbox to the new key.
/// That happens when the address moves to another table of the settings, and after an upgrade from a release that keyed
/// subscribers by their position in a list.
void carry_over_subscribers(Store& store, const std::vector<SubscriberSettings>& subscribers);

}  // namespace vshake
