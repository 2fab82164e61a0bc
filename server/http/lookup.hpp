#pragma once

// What the {id} and {version} of a route name. Each throws if there is no such thing.

#include "server/http/message.hpp"
#include "server/services.hpp"

namespace vshake {

StoredEvent requested_event(Services& services, const Request& request);

/// From memory, without the database.
VersionId requested_version(const Services& services, const Request& request);

}  // namespace vshake
