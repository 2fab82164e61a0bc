#pragma once

// What the {id} and {version} of a route name. Each throws if there is no such thing.

#include "server/app/services.hpp"
#include "server/http/message.hpp"

namespace vshake {

StoredEvent requested_event(Services& services, const Request& request);

/// From memory, without the database.
VersionId requested_version(const Services& services, const Request& request);

}  // namespace vshake
