#pragma once

#include <string>
#include <vector>

#include "config/connection_settings.hpp"
#include "server/maps/product_shelf.hpp"

namespace vshake {

/// A message of the outbox, written out for one reader.
struct Mail {
    struct Attachment {
        std::string file_name;
        std::string pdf;
    };

    std::string id;
    UtcTime created;
    std::string subject;
    std::string text;
    std::vector<Attachment> bulletins;
};

/// The mail covers only the subscriber's counties. If the map's files cannot be read, it is sent without the parts that
/// need them. `shelf` may be null for a message that has no event.
Mail mail_for(const SubscriberSettings& subscriber, const Json& body, UtcTime read_at, ProductShelf* shelf);

}  // namespace vshake
