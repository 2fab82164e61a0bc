#pragma once

#include "config/connection_settings.hpp"
#include "core/base/json_fwd.hpp"
#include "server/news/situation.hpp"

namespace vshake {

/// Reads what concerns the subscriber from the document of an event that has a map. `briefing` may be null.
Situation situation_for(const SubscriberSettings& subscriber, const Json& event, const Json& briefing);

}  // namespace vshake
