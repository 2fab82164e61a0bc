#pragma once

#include <functional>

#include "core/formats/json_fields.hpp"
// What the {id} and {version} of a route name. Each throws if there is no such thing.

#include "server/events/intake.hpp"
#include "server/http/message.hpp"

namespace vshake {

StoredEvent requested_event(Store& store, const Request& request);
Sender sender_of(const Request& request);

/// It looks only in memory, so a network thread may call it.
VersionId requested_version(const VersionIndex& versions, const Request& request);

/// Lets `read` take its fields from the body, which may be empty, and refuses any others.
void read_body(const Request& request, const std::function<void(JsonFields&)>& read);

}  // namespace vshake
