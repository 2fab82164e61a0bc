#include <fmt/core.h>

#include "config/settings_text.hpp"
#include "server/cli/commands.hpp"

namespace vshake {

Command settings_command() {
    return {"settings", "Print every setting, at its default and with its meaning", "vshake settings | less", {}, [] {
                fmt::print("{}", default_settings_text());
                return ExitCode::success;
            }};
}

}  // namespace vshake
