#include "core/formats/document.hpp"

#include "core/base/input_error.hpp"
#include "core/base/json.hpp"
#include "core/base/text.hpp"
#include "core/formats/encoding.hpp"
#include "core/formats/workbook.hpp"
#include "core/formats/xml.hpp"

namespace vshake {

Document::Document(std::string_view bytes)
    : text_(is_workbook(bytes) ? decode_text(workbook_as_csv(bytes, warnings_)) : decode_text(bytes, &warnings_)) {
    const auto content = trimmed(text_);
    if (content.empty()) {
        throw InputError("input", "is empty");
    }
    if (content.starts_with('{') || content.starts_with('[')) {
        json_ = std::make_unique<Json>(parse_json(text_));
    } else if (content.starts_with('<')) {
        xml_ = parse_xml(text_);
    }
}

Document::~Document() = default;

}  // namespace vshake
