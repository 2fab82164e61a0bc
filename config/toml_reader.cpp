#include "config/toml_reader.hpp"

#include <fmt/core.h>
#include <toml++/toml.h>

#include "core/base/input_error.hpp"
#include "core/base/json.hpp"
#include "core/formats/encoding.hpp"

namespace vshake {
namespace {

constexpr std::size_t max_toml_dots = 5000;

/// toml++ limits how deep values nest, but not dotted keys, and overflows the stack on a long one. No key has two
/// dots in a row, so those of a ruled line in a comment do not count.
void require_few_dots(std::string_view text) {
    std::size_t dots = 0;
    for (std::size_t i = 1; i < text.size(); ++i) {
        dots += text[i] == '.' && text[i - 1] != '.' ? 1 : 0;
    }
    if (dots > max_toml_dots) {
        throw InputError("the file", fmt::format("has more than {} dots, which no settings need", max_toml_dots));
    }
}

std::string line_of(const toml::source_region& source) {
    return fmt::format("line {}", source.begin.line);
}

Json node_to_json(const toml::node& node, int depth) {
    if (depth > max_json_depth) {
        throw InputError(line_of(node.source()), fmt::format("is nested deeper than {} levels", max_json_depth));
    }
    if (const auto* table = node.as_table()) {
        if (table->size() > max_json_keys_per_object) {
            throw InputError(line_of(node.source()),
                             fmt::format("starts a table of more than {} keys", max_json_keys_per_object));
        }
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
    const std::string text = decode_text(bytes);
    require_few_dots(text);
    try {
        return node_to_json(toml::parse(text), 0);
    } catch (const toml::parse_error& error) {
        throw InputError(line_of(error.source()), std::string(error.description()));
    }
}

}  // namespace vshake
