#pragma once

#include <string>
#include <vector>

#include "config/connection_settings.hpp"
#include "server/maps/product_shelf.hpp"

namespace vshake {

/// A message of the outbox, in words for one reader.
struct Letter {
    struct Attachment {
        std::string file_name;
        std::string pdf;
    };

    std::string id;
    UtcTime created;
    std::string stamp;     ///< such as EXERCISE; empty for a real earthquake that stands
    std::string headline;  ///< the verdict, or the alarm
    std::string brief;     ///< the earthquake in a few words
    std::string text;
    std::vector<Attachment> bulletins;
    bool is_unconfirmed = false;  ///< the headline says so

    std::string subject() const {
        return (stamp.empty() ? "" : stamp + ": ") + headline + (brief.empty() ? "" : ' ' + brief);
    }
};

/// Speaks of the subscriber's counties alone. If the map's files cannot be read, the letter says less, and still goes.
/// `shelf` may be null for a message that has no event.
Letter letter_for(const SubscriberSettings& subscriber, const std::string& body, ProductShelf* shelf);

}  // namespace vshake
