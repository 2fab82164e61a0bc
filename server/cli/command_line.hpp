#pragma once

namespace vshake {

/// Returns the exit code.
int run_command_line(int argc, const char* const* argv);

}  // namespace vshake
