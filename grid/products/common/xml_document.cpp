#include "grid/products/common/xml_document.hpp"

#include <algorithm>
#include <sstream>

#include "core/base/text.hpp"

namespace vshake {
namespace {

std::string legal_in_xml(std::string_view text) {
    std::string legal = replaced(replaced(std::string(text), "\uFFFE", "\uFFFD"), "\uFFFF", "\uFFFD");
    std::ranges::replace_if(
        legal, [](char byte) { return byte != '\n' && is_control(byte); }, ' ');
    return legal;
}

}  // namespace

XmlElement XmlElement::add(const char* name, std::string_view text) {
    pugi::xml_node child = node_.append_child(name);
    if (!text.empty()) {
        child.text() = legal_in_xml(text).c_str();
    }
    return XmlElement(child);
}

XmlElement XmlElement::set(const char* attribute, std::string_view value) {
    node_.append_attribute(attribute) = legal_in_xml(value).c_str();
    return *this;
}

XmlDocument::XmlDocument(const char* root_name, std::string_view xml_namespace) {
    XmlElement(document_.append_child(pugi::node_declaration)).set("version", "1.0").set("encoding", "UTF-8");
    XmlElement(document_.root()).add(root_name).set("xmlns", xml_namespace);
}

std::string XmlDocument::text(const char* indent) const {
    std::ostringstream stream;
    document_.save(stream, indent);
    return stream.str();
}

}  // namespace vshake
