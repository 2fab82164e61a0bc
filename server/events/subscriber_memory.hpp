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
    /// What it heard under any of these ids, each with the origin that the id now leads to.
    std::vector<Situation> alerts_of(const std::map<std::string, Event>& origins_by_id);

private:
    BookmarkStore bookmarks_;
    const SubscriberSettings& subscriber_;
};

/// Gives a subscriber that is new to the store what its address was told, and is still owed, under another name: in
/// another table of the settings, or under its position in a list, as earlier releases knew it.
void carry_over_subscribers(Store& store, const std::vector<SubscriberSettings>& subscribers);

}  // namespace vshake
