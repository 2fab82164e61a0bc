#pragma once

// What a request names: the {id} and {version} of its route, its sender and its body. Each throws if there is no such
// thing.

#include <functional>

#include "core/formats/json_fields.hpp"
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
