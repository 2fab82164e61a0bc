#pragma once

#include <string>
#include <variant>
#include <vector>

#include "core/base/json_fwd.hpp"

namespace vshake {

/// One setting: its dotted key, the variable that holds it, and the values it may take. A table of these drives the
/// settings file, its checks, and the record of settings in each map.
struct Parameter {
    std::string key;
    std::variant<double*, int*, bool*, std::string*, std::vector<std::string>*> value;
    double min = 0;
    double max = 0;
    std::vector<std::string> choices;  ///< for text; empty allows any
};

using Parameters = std::vector<Parameter>;

/// Sets the parameters that a nested object names. Throws InputError for an unknown key or a bad value.
void assign(const Parameters& parameters, const Json& values);

/// The nested object that assign() reads.
Json to_json(const Parameters& parameters);

}  // namespace vshake
