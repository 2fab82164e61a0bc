#pragma once

#include "server/events/intake.hpp"
#include "server/feeds/live_network.hpp"

namespace vshake {

/// Raises an alarm when several stations shake strongly and no known earthquake explains it. If still none does three
/// minutes later, their peaks are stored to wait for one, since the samples will soon be gone. Samples that come later
/// still count.
BackgroundLoop::Step shaking_alarm(Store& store, Intake& intake, LiveNetwork& live, const Settings& settings);

}  // namespace vshake
