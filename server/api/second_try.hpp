#pragma once

#include <functional>

#include "server/api/routes.hpp"
#include "server/http/message.hpp"

namespace vshake {

/// On a shared database, a node can be a moment behind the others, or know of a version whose files it had not yet
/// fetched when the database went. So a read of a map that ends in 404 or 503 is tried once more.
bool may_need_second_try(const Request& request);

/// Passes every other reply on. After a 503, the request for the second try takes the newest version held as `latest`.
Respond with_second_try(Request request, Respond respond,
                        std::function<void(const Request&, const Respond&)> try_again);

}  // namespace vshake
