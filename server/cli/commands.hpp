#pragma once

#include <vector>

#include "server/cli/command.hpp"

namespace vshake {

// Each is in the file of its name.
Command serve_command();
Command map_command();
Command exercise_command();
Command token_command();
Command backup_command();
Command rebuild_command();
Command validate_command();
Command calibrate_command();
Command settings_command();

inline std::vector<Command> all_commands() {
    return {serve_command(), map_command(),    exercise_command(), validate_command(), calibrate_command(),
            token_command(), backup_command(), rebuild_command(),  settings_command()};
}

}  // namespace vshake
