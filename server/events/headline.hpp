#pragma once

#include <optional>

#include "grid/impact/counties.hpp"
#include "server/store/store.hpp"

namespace vshake {

/// Finds the event that the dashboard would follow. docs/dashboard.md states the rule; the page applies it to the
/// stream by itself, so that a new map does not make every viewer ask.
std::optional<StoredEvent> headline_event(Store& store, const County* county = nullptr);

}  // namespace vshake
