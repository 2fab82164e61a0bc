#pragma once

#include <string>
#include <string_view>
#include <variant>
#include <vector>

#include "core/base/json_fwd.hpp"

namespace vshake {

/// One setting: its dotted key, the variable that holds it, what it means, and the values that it may take. A table of
/// these drives the settings file, its checks, `vshake settings`, and the record of settings in each map.
struct Parameter {
    std::string key;
    /// A row that holds no variable introduces the section of that key.
    std::variant<std::monostate, double*, int*, bool*, std::string*, std::vector<std::string>*> value;
    std::string_view help;
    double min = 0;
    double max = 0;
    std::vector<std::string> choices;  ///< for text; empty allows any
};

inline Parameter section(std::string key, std::string_view help) {
    return {std::move(key), {}, help};
}

using Parameters = std::vector<Parameter>;

/// Sets the parameters that a nested object names. Throws InputError for an unknown key or a bad value.
void assign(const Parameters& parameters, const Json& values);

/// Writes the values as the nested object that assign() reads.
Json to_json(const Parameters& parameters);

/// A setting as people are shown it.
struct SettingsRow {
    std::string name;     ///< without its table's
    std::string value;    ///< in TOML
    std::string allowed;  ///< its range or its choices, or empty
    std::string help;
    bool is_example = false;  ///< the value is not the default
};

struct SettingsTable {
    std::string heading;  ///< with its brackets
    std::string help;
    std::vector<SettingsRow> rows;
    bool is_example = false;  ///< there is no such table by default
};

/// Makes a table of each section. The first parameter must be one.
std::vector<SettingsTable> tables_of(const Parameters& parameters);

inline void append(Parameters& parameters, const Parameters& more) {
    parameters.insert(parameters.end(), more.begin(), more.end());
}

}  // namespace vshake
