#pragma once

#include "core/base/json_fwd.hpp"
#include "server/base/health.hpp"

namespace vshake {

/// What /status and the stream's heartbeat say. It comes from memory, so a network thread may ask for it.
Json status_document(const Health& health);

}  // namespace vshake
