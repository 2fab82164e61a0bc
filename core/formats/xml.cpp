#include "core/formats/xml.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "core/base/input_error.hpp"
#include "core/base/text.hpp"

namespace vshake {
namespace {

std::string_view without_prefix(std::string_view name) {
    return name.substr(name.find(':') + 1);
}

}  // namespace

std::unique_ptr<pugi::xml_document> parse_xml(std::string_view text) {
    if (static_cast<std::size_t>(std::ranges::count(text, '<')) > max_xml_tags) {
        throw InputError("XML", fmt::format("has more than {} tags; send it in parts", max_xml_tags));
    }
    auto document = std::make_unique<pugi::xml_document>();
    const auto result = document->load_buffer(text.data(), text.size(), pugi::parse_default, pugi::encoding_utf8);
    if (!result) {
        const auto line = std::ranges::count(text.substr(0, result.offset), '\n') + 1;
        throw InputError(
            "XML", fmt::format("is malformed or cut short at line {}: {}", line, lower_case(result.description())));
    }
    return document;
}

std::string_view local_name(pugi::xml_node element) {
    return without_prefix(element.name());
}

std::vector<pugi::xml_node> children_named(pugi::xml_node parent, std::string_view name) {
    std::vector<pugi::xml_node> found;
    for (const auto child : parent.children()) {
        if (local_name(child) == name) {
            found.push_back(child);
        }
    }
    return found;
}

std::vector<pugi::xml_node> children_of_roots(const pugi::xml_document& document, std::string_view name) {
    std::vector<pugi::xml_node> found;
    for (const auto root : document.children()) {
        const auto children = children_named(root, name);
        found.insert(found.end(), children.begin(), children.end());
    }
    return found;
}

pugi::xml_node element_at(pugi::xml_node parent, std::string_view path) {
    for (const auto name : split(path, '/')) {
        parent = parent.find_child([name](pugi::xml_node child) { return local_name(child) == name; });
    }
    return parent;
}

std::string text_at(pugi::xml_node parent, std::string_view path) {
    // A comment or a CDATA section cuts a text into several nodes, and pugixml's text() gives only the first.
    std::string text;
    for (const auto child : element_at(parent, path).children()) {
        text += child.value();
    }
    return std::string(trimmed(text));
}

std::string attribute_of(pugi::xml_node element, std::string_view name) {
    const auto found =
        element.find_attribute([name](pugi::xml_attribute other) { return without_prefix(other.name()) == name; });
    return std::string(trimmed(found.value()));
}

}  // namespace vshake
