#include "core/formats/encoding.hpp"

#include <iconv.h>

#include <algorithm>
#include <bit>
#include <cstdint>
#include <memory>
#include <optional>

#include "core/input_error.hpp"
#include "core/text.hpp"

namespace vshake {
namespace {

std::optional<std::string> convert_to_utf8(std::string_view bytes, const char* encoding) {
    iconv_t opened = iconv_open("UTF-8", encoding);
    if (reinterpret_cast<std::intptr_t>(opened) == -1) {
        throw std::runtime_error(std::string("iconv does not know ") + encoding);
    }
    const std::unique_ptr<void, decltype(&iconv_close)> converter(opened, iconv_close);
    std::string text;
    std::string buffer(65536, '\0');
    char* input = const_cast<char*>(bytes.data());  // iconv does not write through it
    for (std::size_t input_left = bytes.size(); input_left > 0;) {
        char* output = buffer.data();
        std::size_t output_left = buffer.size();
        if (iconv(converter.get(), &input, &input_left, &output, &output_left) == static_cast<std::size_t>(-1) &&
            errno != E2BIG) {
            return std::nullopt;
        }
        text.append(buffer.data(), output);
    }
    return text;
}

/// Absent unless the good multi-byte letters outnumber the bad bytes, which become U+FFFD.
std::optional<std::string> mended_utf8(std::string_view bytes) {
    std::string text;
    std::size_t letters = 0;
    std::size_t bad_bytes = 0;
    while (!bytes.empty()) {
        const auto length = static_cast<std::size_t>(std::countl_one(static_cast<unsigned char>(bytes[0])));
        const auto letter = bytes.substr(0, std::max<std::size_t>(length, 1));
        const bool is_letter = length >= 2 && length <= 4 && letter.size() == length &&
                               std::all_of(letter.begin() + 1, letter.end(), [](char c) { return (c & 0xC0) == 0x80; });
        const bool is_good = length == 0 || is_letter;
        letters += is_letter ? 1 : 0;
        bad_bytes += is_good ? 0 : 1;
        text.append(is_good ? letter : "\uFFFD");
        bytes.remove_prefix(is_good ? letter.size() : 1);
    }
    return letters > bad_bytes ? convert_to_utf8(text, "UTF-8") : std::nullopt;
}

/// Without a mark, UTF-16 shows as a zero byte beside each of the first ASCII letters.
const char* utf16_encoding_of(std::string_view bytes) {
    if (bytes.starts_with("\xFF\xFE") || (bytes.size() >= 4 && bytes[0] != 0 && bytes[1] == 0 && bytes[3] == 0)) {
        return "UTF-16LE";
    }
    if (bytes.starts_with("\xFE\xFF") || (bytes.size() >= 4 && bytes[0] == 0 && bytes[1] != 0 && bytes[2] == 0)) {
        return "UTF-16BE";
    }
    return nullptr;
}

}  // namespace

bool is_unicode(std::string_view bytes) {
    return utf16_encoding_of(bytes) != nullptr || convert_to_utf8(bytes, "UTF-8").has_value();
}

std::string decode_text(std::string_view bytes) {
    const char* utf16 = utf16_encoding_of(bytes);
    auto text = convert_to_utf8(bytes, utf16 != nullptr ? utf16 : "UTF-8");
    if (!text && utf16 == nullptr) {
        text = mended_utf8(bytes);
    }
    if (!text && utf16 == nullptr) {
        text = convert_to_utf8(bytes, "WINDOWS-1250");
    }
    if (!text || text->find('\0') != std::string::npos) {
        throw InputError("input", "is not text in UTF-8, UTF-16 or Windows-1250; from a spreadsheet, save as CSV");
    }
    if (text->starts_with("\uFEFF")) {
        text->erase(0, 3);
    }
    if (text->ends_with('\x1A')) {
        text->pop_back();  // the end-of-file mark of DOS
    }
    auto lines = replaced(std::move(*text), "\r\n", "\n");
    std::ranges::replace(lines, '\r', '\n');
    return lines;
}

}  // namespace vshake
