#include "core/base/parameter.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "core/base/input_error.hpp"
#include "core/base/json.hpp"
#include "core/base/text.hpp"

namespace vshake {
namespace {

bool is_section(const Parameter& parameter) {
    return std::holds_alternative<std::monostate>(parameter.value);
}

Json value_of(const Parameter& parameter) {
    return std::visit(
        []<typename Held>(Held held) {
            if constexpr (std::is_pointer_v<Held>) {
                return Json(*held);
            } else {
                return Json();
            }
        },
        parameter.value);
}

void assign_one(const Parameter& parameter, const Json& value) {
    const auto require = [&](bool holds, std::string_view expected) {
        if (!holds) {
            throw InputError(parameter.key, fmt::format("is {}; it must be {}", shortened(to_text(value)), expected));
        }
    };
    if (auto* const* real = std::get_if<double*>(&parameter.value)) {
        require(value.is_number(), "a number");
        **real = require_within(parameter.key, value.get<double>(), parameter.min, parameter.max);
    } else if (auto* const* whole = std::get_if<int*>(&parameter.value)) {
        require(value.is_number_integer(), "a whole number");
        **whole = static_cast<int>(require_within(parameter.key, value.get<double>(), parameter.min, parameter.max));
    } else if (auto* const* flag = std::get_if<bool*>(&parameter.value)) {
        require(value.is_boolean(), "true or false");
        **flag = value.get<bool>();
    } else if (auto* const* list = std::get_if<std::vector<std::string>*>(&parameter.value)) {
        require(value.is_array() &&
                    std::all_of(value.begin(), value.end(), [](const Json& item) { return item.is_string(); }),
                R"(a list of texts, such as ["a", "b"])");
        value.get_to(**list);
    } else {
        require(value.is_string(), "text in quotes");
        const auto text = value.get<std::string>();
        require(parameter.choices.empty() || std::ranges::count(parameter.choices, text) > 0,
                "one of " + joined(parameter.choices, ", "));
        *std::get<std::string*>(parameter.value) = text;
    }
}

/// The keys and sections directly under a prefix.
std::vector<std::string> names_under(const Parameters& parameters, const std::string& prefix) {
    std::vector<std::string> names;
    for (const auto& parameter : parameters) {
        if (parameter.key.starts_with(prefix)) {
            const auto name =
                parameter.key.substr(prefix.size(), parameter.key.find('.', prefix.size()) - prefix.size());
            if (std::ranges::count(names, name) == 0) {
                names.push_back(name);
            }
        }
    }
    return names;
}

void assign_under(const Parameters& parameters, const std::string& prefix, const Json& values) {
    for (const auto& item : values.items()) {
        const std::string key = prefix + item.key();
        if (const auto found = std::ranges::find(parameters, key, &Parameter::key);
            found != parameters.end() && !is_section(*found)) {
            assign_one(*found, item.value());
        } else if (names_under(parameters, key + '.').empty()) {
            throw InputError(shortened(key),
                             "is not a setting; known here: " + joined(names_under(parameters, prefix), ", "));
        } else if (item.value().is_object()) {
            assign_under(parameters, key + '.', item.value());
        } else {
            throw InputError(key, fmt::format("is a section; write it as [{}]", key));
        }
    }
}

}  // namespace

void assign(const Parameters& parameters, const Json& values) {
    assign_under(parameters, "", values);
}

Json to_json(const Parameters& parameters) {
    Json values = Json::object();
    for (const auto& parameter : parameters) {
        if (is_section(parameter)) {
            continue;
        }
        Json* slot = &values;
        for (const auto name : split(parameter.key, '.')) {
            slot = &(*slot)[std::string(name)];
        }
        *slot = value_of(parameter);
    }
    return values;
}

std::vector<SettingsTable> tables_of(const Parameters& parameters) {
    std::vector<SettingsTable> tables;
    for (const auto& parameter : parameters) {
        if (is_section(parameter)) {
            tables.push_back({'[' + parameter.key + ']', std::string(parameter.help)});
            continue;
        }
        // JSON's numbers, texts and lists are also TOML's.
        const Json value = value_of(parameter);
        tables.back().rows.push_back({parameter.key.substr(parameter.key.rfind('.') + 1),
                                      value.is_number_float() ? fmt::to_string(value.get<double>()) : to_text(value),
                                      value.is_number() ? fmt::format("{} to {}", parameter.min, parameter.max)
                                                        : joined(parameter.choices, ", "),
                                      std::string(parameter.help)});
    }
    return tables;
}

}  // namespace vshake
