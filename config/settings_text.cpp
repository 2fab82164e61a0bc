#include "config/settings_text.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <regex>
#include <vector>

#include "config/settings.hpp"
#include "core/base/text.hpp"

namespace vshake {
namespace {

struct SettingsPart {
    std::string_view title;
    std::string_view introduction;
    std::vector<SettingsTable> tables;
};

std::vector<SettingsPart> settings_parts() {
    Settings defaults;
    std::vector<SettingsTable> rest = tables_of(parameters_of(defaults));
    std::ranges::move(connection_examples(), std::back_inserter(rest));
    rest.push_back(actions_example());
    const auto take = [&](std::initializer_list<std::string_view> headings) {
        std::vector<SettingsTable> taken;
        for (const auto heading : headings) {
            const auto found = std::ranges::find(rest, heading, &SettingsTable::heading);
            taken.push_back(rest.at(found - rest.begin()));
            rest.erase(found);
        }
        return taken;
    };
    return {
        {"Your server, sources and subscribers", "Most installations set only some of these.",
         take({"[server]", "[region]", "[[feed]]", "[watch]", "[[peaks]]", "[[seedlink]]", "[[waveforms]]", "[intake]",
               "[[sms]]", "[[email]]", "[[webhook]]", "[actions]"})},
        {"Optional features and upkeep", "The defaults suit one server that maps Romania.",
         take({"[felt]", "[live]", "[storage]", "[store]", "[log]", "[site]", "[grid]"})},
        {"The science's constants",
         "These change the maps, and the stated accuracy holds only for their defaults: see docs/method.md.", rest}};
}

/// Breaks a comment between words, so that it fits a line of 120 letters after `indent`.
std::string as_comment(std::string_view text, std::size_t indent) {
    constexpr std::size_t line_length = 120;
    std::string comment = "#";
    std::size_t column = indent + 1;
    for (const auto word : split(text, ' ')) {
        if (column + 1 + word.size() > line_length) {
            comment += fmt::format("\n{:{}}#", "", indent);
            column = indent + 1;
        }
        comment.append(" ").append(word);
        column += 1 + word.size();
    }
    return comment + '\n';
}

std::string as_toml(const SettingsTable& table) {
    constexpr std::size_t comment_column = 34;
    const std::string_view prefix = table.is_example ? "# " : "";
    std::string text =
        fmt::format("\n{}{}{}\n", table.help.empty() ? "" : as_comment(table.help, 0), prefix, table.heading);
    for (const auto& row : table.rows) {
        const std::string line = fmt::format("{}{} = {}", prefix, row.name, row.value);
        text += line.size() < comment_column ? fmt::format("{:{}}", line, comment_column)
                                             : fmt::format("{}\n{:{}}", line, "", comment_column);
        text += as_comment(row.help, comment_column);
    }
    return text;
}

/// Makes links of the pages that a help text names, and keeps its other marks from being read as Markdown.
std::string as_markdown(const std::string& text) {
    static const std::regex page(R"(docs/([a-z-]+\.md))");
    return std::regex_replace(replaced(text, "*", "\\*"), page, "[$1]($1)");
}

std::string as_markdown(const SettingsTable& table) {
    std::string text = fmt::format("\n### `{}`\n\n{}| Setting | {} | Allowed | Meaning |\n|---|---|---|---|\n",
                                   table.heading, table.help.empty() ? "" : as_markdown(table.help) + "\n\n",
                                   table.is_example ? "Default or example" : "Default");
    for (const auto& row : table.rows) {
        text += fmt::format("| `{}` | {}`{}` | {} | {} |\n", row.name, row.is_example ? "Example: " : "", row.value,
                            row.allowed, as_markdown(row.help));
    }
    return text;
}

}  // namespace

std::string default_settings_text() {
    std::string text =
        "# Settings of vshake, each at its default. Keep only the lines you change, and pass the file with --config.\n"
        "# For a short file to start from, run `vshake init`.\n";
    for (const auto& part : settings_parts()) {
        text += fmt::format("\n\n# ==== {} ====\n{}", part.title, as_comment(part.introduction, 0));
        for (const auto& table : part.tables) {
            text += as_toml(table);
        }
    }
    return text;
}

std::string settings_reference() {
    std::string text =
        R"(<!-- Made from the code by `vshake manual settings > docs/settings.md`. Do not edit it by hand. -->

# Settings

This page lists every setting. For a short file to start from, run [`vshake init`](first-hour.md).

Settings are one [TOML](https://toml.io) file, which each command takes with `--config`. Write only what you change.
A table in double brackets, such as `[[sms]]`, may be repeated. An unknown key or a bad value is refused, with its name.
After a change, run `vshake check` and restart the server. `vshake settings` prints this list as a settings file.
)";
    for (const auto& part : settings_parts()) {
        text += fmt::format("\n## {}\n\n{}\n", part.title, as_markdown(std::string(part.introduction)));
        for (const auto& table : part.tables) {
            text += as_markdown(table);
        }
    }
    return text;
}

}  // namespace vshake
