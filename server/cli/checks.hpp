#pragma once

#include "config/settings.hpp"
#include "server/cli/finding.hpp"

namespace vshake {

/// Tries everything that the night would need, and hands each finding to `tell` as soon as it is known. It changes no
/// stored data, and sends subscribers nothing unless `sends_test_messages`.
void run_checks(const Settings& settings, bool sends_test_messages, const FindingListener& tell);

}  // namespace vshake
