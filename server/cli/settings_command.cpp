#include <fmt/core.h>

#include "config/shipped_data.hpp"
#include "server/cli/commands.hpp"

namespace vshake {

Command settings_command() {
    return {"settings", "Print the default settings file, with its comments", "vshake settings > vshake.toml", {}, [] {
                fmt::print("{}", shipped_file("vshake.toml"));
                return ExitCode::success;
            }};
}

}  // namespace vshake
