#include "config/toml_reader.hpp"

#include <fmt/core.h>
#include <toml++/toml.h>

#include "core/formats/encoding.hpp"
#include "core/input_error.hpp"
#include "core/json.hpp"

namespace vshake {
namespace {

std::string line_of(const toml::source_region& source) {
    return fmt::format("line {}", source.begin.line);
}

Json node_to_json(const toml::node& node, int depth) {
    if (depth > max_json_depth) {
        throw InputError(line_of(node.source()), fmt::format("is nested deeper than {} levels", max_json_depth));
    }
    if (const auto* table = node.as_table()) {
        Json object = Json::object();
        for (const auto& [key, value] : *table) {
            object[std::string(key.str())] = node_to_json(value, depth + 1);
        }
        return object;
    }
    if (const auto* array = node.as_array()) {
        Json list = Json::array();
        for (const auto& value : *array) {
            list.push_back(node_to_json(value, depth + 1));
        }
        return list;
    }
    switch (node.type()) {
        case toml::node_type::string:
            return node.as_string()->get();
        case toml::node_type::integer:
            return node.as_integer()->get();
        case toml::node_type::floating_point:
            return node.as_floating_point()->get();
        case toml::node_type::boolean:
            return node.as_boolean()->get();
        default:
            throw InputError(line_of(node.source()), "holds a date or a time, which no setting takes");
    }
}

}  // namespace

Json toml_to_json(std::string_view bytes) {
    try {
        return node_to_json(toml::parse(decode_text(bytes)), 0);
    } catch (const toml::parse_error& error) {
        throw InputError(line_of(error.source()), std::string(error.description()));
    }
}

}  // namespace vshake
