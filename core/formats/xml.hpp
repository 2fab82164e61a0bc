#pragma once

#include <memory>
#include <optional>
#include <pugixml.hpp>
#include <string>
#include <string_view>
#include <vector>

namespace vshake {

inline constexpr std::size_t max_xml_tags = 2'000'000;

/// Parses decoded text. A DOCTYPE is skipped: no DTD is loaded, and no entity beyond XML's own five is expanded.
/// Throws InputError, with the line, on bad syntax or a passed limit.
std::unique_ptr<pugi::xml_document> parse_xml(std::string_view text);

/// Without its namespace prefix.
std::string_view local_name(pugi::xml_node element);

// These match local names, and take a null node as an empty one.
std::vector<pugi::xml_node> children_named(pugi::xml_node parent, std::string_view name);
/// pugixml takes documents that were joined into one file, and gives each its own root.
std::vector<pugi::xml_node> children_of_roots(const pugi::xml_document& document, std::string_view name);
/// The first element at a path such as "time/value".
pugi::xml_node element_at(pugi::xml_node parent, std::string_view path);
/// Trimmed; empty if absent.
std::string text_at(pugi::xml_node parent, std::string_view path);
std::string attribute_of(pugi::xml_node element, std::string_view name);

}  // namespace vshake
