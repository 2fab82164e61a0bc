#pragma once

// Invariant 8. An SMS is judged by its words alone, as its reader would judge it.

#include <string>

#include "tests/simulator/simulated_server.hpp"

namespace vshake::simulator {

/// Gives a verdict's level, "cancelled", or "" if the message states neither.
std::string level_told_by(const Delivered& message);

/// While the server is not busy, each subscriber's last message about an earthquake gives its present level.
/// Each SMS is whole, and starts with its kind. A map that is still growing is judged only once the night is over.
/// Throws a Violation.
void check_last_messages(const View& view, bool is_night_over);

}  // namespace vshake::simulator
