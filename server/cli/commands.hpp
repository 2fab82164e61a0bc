#pragma once

#include <vector>

#include "server/cli/command.hpp"

namespace vshake {

// Each is in the file of its name.
Command serve_command();
Command map_command();
Command settings_command();

inline std::vector<Command> all_commands() {
    return {
        serve_command(),
        map_command(),
        settings_command(),
    };
}

}  // namespace vshake
