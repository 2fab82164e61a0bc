#pragma once

#include <vector>

#include "server/cli/command.hpp"

namespace vshake {

inline constexpr std::string_view exit_code_help =
    "0 done; 1 the machine or a check failed; 2 bad command line or settings; 3 bad input;\n"
    "4 no model covers the event; 5 a rebuilt version differs.";

// Each is in the file of its name.
Command init_command();
Command serve_command();
Command check_command();
Command region_command();
Command map_command();
Command record_command();
Command magnitude_command();
Command exercise_command();
Command token_command();
Command backup_command();
/// Does what `vshake backup` does.
ExitCode back_up(const SettingsOptions& settings, const std::string& target);
Command migrate_command();
Command rebuild_command();
Command validate_command();
Command calibrate_command();
Command settings_command();
Command manual_command();

inline std::vector<Command> all_commands() {
    return {init_command(),      serve_command(),     check_command(),    map_command(),
            record_command(),    magnitude_command(), exercise_command(), validate_command(),
            calibrate_command(), token_command(),     backup_command(),   migrate_command(),
            rebuild_command(),   region_command(),    settings_command(), manual_command()};
}

}  // namespace vshake
