#pragma once

#include <memory>
#include <string>
#include <string_view>

#include "core/json_fwd.hpp"

namespace vshake {

/// A file decoded to UTF-8 and parsed once, for the formats to look at in turn.
class Document {
public:
    /// Throws InputError if the bytes are not text, or start as JSON and are malformed.
    explicit Document(std::string_view bytes);
    ~Document();

    const std::string& text() const { return text_; }
    /// Null unless the file is JSON.
    const Json* json() const { return json_.get(); }

private:
    std::string text_;
    std::unique_ptr<Json> json_;
};

}  // namespace vshake
