#pragma once

#include <pugixml.hpp>
#include <string>
#include <string_view>

namespace vshake {

/// Builds XML in which any text stays text: markup is escaped, and characters that XML forbids are replaced.
class XmlElement {
public:
    explicit XmlElement(pugi::xml_node node) : node_(node) {}

    /// Returns the new child.
    XmlElement add(const char* name, std::string_view text = "");
    /// Returns this element.
    XmlElement set(const char* attribute, std::string_view value);

private:
    pugi::xml_node node_;
};

class XmlDocument {
public:
    XmlDocument(const char* root_name, std::string_view xml_namespace);

    XmlElement root() { return XmlElement(document_.document_element()); }
    /// UTF-8, with each element on a line of its own.
    std::string text(const char* indent = "  ") const;

private:
    pugi::xml_document document_;
};

}  // namespace vshake
