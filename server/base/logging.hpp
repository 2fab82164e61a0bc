#pragma once

#include "config/settings.hpp"

namespace vshake {

/// Sends spdlog's default logger to standard error, one line a message, with times in UTC.
void start_logging(const LogSettings& settings);

}  // namespace vshake
