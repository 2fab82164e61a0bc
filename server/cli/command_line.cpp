#include "server/cli/command_line.hpp"

#include <fmt/core.h>

#include <CLI/App.hpp>
#include <CLI/Config.hpp>
#include <CLI/Formatter.hpp>

#include "core/base/input_error.hpp"
#include "core/base/version.hpp"
#include "grid/prediction/prediction.hpp"
#include "server/cli/commands.hpp"

namespace vshake {
namespace {

void add_option(CLI::App& app, const Option& option) {
    CLI::Option* added = std::visit(
        [&](auto* value) {
            if constexpr (std::is_same_v<decltype(value), bool*>) {
                return app.add_flag(option.name, *value, option.help);
            } else {
                return app.add_option(option.name, *value, option.help)->type_name(option.value_name);
            }
        },
        option.value);
    added->required(option.is_required);
}

void add_command(CLI::App& parent, const Command& command, const Command*& chosen) {
    CLI::App* app = parent.add_subcommand(command.name, command.summary);
    app->footer(command.example.empty() ? "" : "Example:\n  " + command.example);
    for (const auto& option : command.options) {
        add_option(*app, option);
    }
    for (const auto& subcommand : command.subcommands) {
        add_command(*app, subcommand, chosen);
    }
    if (command.subcommands.empty()) {
        app->require_subcommand(0);
        app->callback([&chosen, &command] { chosen = &command; });
    } else {
        app->require_subcommand(1);
    }
}

ExitCode report(const std::exception& error, ExitCode code, std::string_view lead = "") {
    fmt::print(stderr, "vshake: {}{}\n", lead, error.what());
    return code;
}

ExitCode run(const Command& command) {
    try {
        return command.run();
    } catch (const UsageError& error) {
        return report(error, ExitCode::usage);
    } catch (const InputError& error) {
        return report(error, ExitCode::bad_input);
    } catch (const NotMappable& error) {
        return report(error, ExitCode::not_mappable, "no map: ");
    } catch (const std::exception& error) {
        return report(error, ExitCode::failure);
    }
}

}  // namespace

int run_command_line(int argc, const char* const* argv) {
    CLI::App app("Shaking maps for Romania, minutes after an earthquake.", "vshake");
    app.set_version_flag("--version", fmt::format("vshake {}", software_version()));
    app.footer(fmt::format("Run `vshake COMMAND --help` for a command's options.\nExit codes: {}", exit_code_help));
    app.require_subcommand(0, 1);
    const auto commands = all_commands();
    const Command* chosen = nullptr;
    for (const auto& command : commands) {
        add_command(app, command, chosen);
    }
    try {
        app.parse(argc, argv);
    } catch (const CLI::ParseError& error) {
        return app.exit(error) == 0 ? 0 : static_cast<int>(ExitCode::usage);
    }
    if (chosen == nullptr) {
        fmt::print(stderr, "{}", app.help());
        return static_cast<int>(ExitCode::usage);
    }
    return static_cast<int>(run(*chosen));
}

}  // namespace vshake
