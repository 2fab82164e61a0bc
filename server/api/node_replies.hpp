#pragma once

// How a node of a cluster avoids a wrong reply when it is behind the others, or has lost the database.

#include <functional>

#include "server/api/routes.hpp"
#include "server/http/message.hpp"

namespace vshake {

/// Without its database, a node cannot know that an event or a map does not exist: another node may have just made it.
/// A sender does not repeat a post after a 404, and a reader takes it for an all-clear. So a 404 about an event becomes
/// 503 if the held copy was read while the request was under way.
Respond with_sure_absence(const Request& request, Respond respond);

/// A node can be a moment behind the others, or know of a version whose files it had not yet fetched when the database
/// went. So a read of a map that ends in 404 or 503 is tried once more.
bool may_need_second_try(const Request& request);

/// Passes every other reply on. After a 503, the request for the second try takes the newest version held as `latest`.
Respond with_second_try(Request request, const Respond& respond,
                        std::function<void(const Request&, const Respond&)> try_again);

}  // namespace vshake
