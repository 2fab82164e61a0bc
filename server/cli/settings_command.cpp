#include <fmt/core.h>

#include "server/cli/commands.hpp"

namespace vshake {

Command settings_command() {
    return {"settings", "Print the default settings file, with its comments", "vshake settings > vshake.toml", {}, [] {
                fmt::print("{}", default_settings_text());
                return ExitCode::success;
            }};
}

}  // namespace vshake
