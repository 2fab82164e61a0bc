#pragma once

#include <memory>
#include <string>
#include <string_view>
#include <vector>

#include "core/base/json_fwd.hpp"

namespace pugi {
class xml_document;
}

namespace vshake {

/// A file decoded to UTF-8 and parsed once, for the formats to look at in turn. A workbook becomes CSV.
class Document {
public:
    /// Throws InputError if the bytes are not text, or start as JSON or XML and are malformed.
    explicit Document(std::string_view bytes);
    ~Document();

    const std::string& text() const { return text_; }
    const std::vector<std::string>& warnings() const { return warnings_; }
    /// Null unless the file is JSON.
    const Json* json() const { return json_.get(); }
    /// Null unless the file is XML.
    const pugi::xml_document* xml() const { return xml_.get(); }
    bool is_plain_text() const { return !json_ && !xml_; }

private:
    std::vector<std::string> warnings_;
    std::string text_;
    std::unique_ptr<Json> json_;
    std::unique_ptr<pugi::xml_document> xml_;
};

}  // namespace vshake
