#pragma once

#include "config/settings.hpp"
#include "server/cli/finding.hpp"

namespace vshake {

/// Tries each SeedLink server and each archive by the code that the server itself uses: it hears the stations, breaks
/// the link and resumes it, and fetches and decodes a window of records.
void check_waveforms(const Settings& settings, const FindingListener& tell);

}  // namespace vshake
