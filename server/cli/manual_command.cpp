// The man page and the shell completion, written from the same table as --help so that they cannot drift from it.

#include <fmt/core.h>

#include "config/settings_text.hpp"
#include "core/base/text.hpp"
#include "core/base/version.hpp"
#include "server/cli/commands.hpp"

namespace vshake {
namespace {

std::string roff_text(const std::string& text) {
    return "\\&" + replaced(replaced(replaced(text, "\\", "\\e"), "-", "\\-"), "\n", "\n.br\n\\&");
}

std::string man_entries(const std::vector<Command>& commands, const std::string& parent) {
    std::string page;
    for (const auto& command : commands) {
        page += fmt::format(".SS {} {}\n{}.\n", parent, command.name, roff_text(command.summary));
        for (const auto& option : command.options) {
            page += fmt::format(".TP\n\\fB{}\\fR \\fI{}\\fR\n{}\n", roff_text(option.name), option.value_name,
                                roff_text(option.help));
        }
        page += command.example.empty() ? "" : fmt::format(".PP\nExample: \\fB{}\\fR\n", roff_text(command.example));
        page += man_entries(command.subcommands, parent + ' ' + command.name);
    }
    return page;
}

std::string man_page() {
    return fmt::format(R"(.TH VSHAKE 1 "" "vshake {}"
.SH NAME
vshake \- rapid-response shaking maps for Romania
.SH SYNOPSIS
.B vshake
.I COMMAND
.RI [ OPTIONS ]
.SH COMMANDS
{}.SH EXIT STATUS
{}
.SH ENVIRONMENT
.TP
.B VSHAKE_TOKEN
An operator's bearer token.
.SH FILES
.TP
.I /etc/vshake/vshake.toml
The settings of the service.
.TP
.I /var/lib/vshake
Its database and maps.
.TP
.I /usr/share/doc/vshake
The manual.
)",
                       software_version(), man_entries(all_commands(), "vshake"),
                       roff_text(std::string(exit_code_help)));
}

/// A case for the words that lead to the command, after those of its subcommands.
std::string completion_cases(const Command& command, const std::string& words) {
    std::string cases;
    std::string offered = "--help";
    for (const auto& subcommand : command.subcommands) {
        cases += completion_cases(subcommand, words + subcommand.name + ' ');
        offered += ' ' + subcommand.name;
    }
    for (const auto& option : command.options) {
        offered += option.name.starts_with('-') ? ' ' + option.name : "";
    }
    // A command's own options are offered only after a dash, so that file names complete otherwise.
    return cases + fmt::format("        '{}'*) {}words='{}' ;;\n", words,
                               command.subcommands.empty() ? "[[ $2 == -* ]] && " : "", offered);
}

std::string bash_completion() {
    return fmt::format(R"bash(_vshake() {{
    local words=
    case "${{COMP_WORDS[*]:1:COMP_CWORD-1}} " in
{}    esac
    mapfile -t COMPREPLY < <(compgen -W "$words" -- "$2")
}}
complete -o default -F _vshake vshake
)bash",
                       completion_cases({.subcommands = all_commands()}, ""));
}

Command printing(const std::string& name, const std::string& summary, std::string (*text)()) {
    return {name, summary, "", {}, [text] {
                fmt::print("{}", text());
                return ExitCode::success;
            }};
}

}  // namespace

Command manual_command() {
    return {
        "manual",
        "Print the man page, the shell completion or the reference of settings",
        "source <(vshake manual bash)",
        {},
        nullptr,
        {printing("man", "The man page, in roff", man_page), printing("bash", "Completion for bash", bash_completion),
         printing("settings", "The reference of settings, in Markdown", settings_reference)}};
}

}  // namespace vshake
