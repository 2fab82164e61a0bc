#include "core/formats/encoding.hpp"

#include <iconv.h>

#include <algorithm>
#include <cstdint>
#include <memory>
#include <optional>

#include "core/base/input_error.hpp"
#include "core/base/text.hpp"
#include "core/base/utf8.hpp"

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

/// True if the good multi-byte letters outnumber the bad bytes.
bool is_mostly_utf8(std::string_view bytes) {
    std::size_t letters = 0;
    std::size_t bad_bytes = 0;
    while (!bytes.empty()) {
        const auto length = utf8_letter_bytes(bytes);
        letters += length > 1 ? 1 : 0;
        bad_bytes += length == 0 ? 1 : 0;
        bytes.remove_prefix(std::max<std::size_t>(length, 1));
    }
    return letters > bad_bytes;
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

std::string decode_text(std::string_view bytes, std::vector<std::string>* warnings) {
    std::optional<std::string> text;
    if (const char* utf16 = utf16_encoding_of(bytes)) {
        text = convert_to_utf8(bytes, utf16);
    } else if (is_utf8(bytes)) {
        text = bytes;
    } else {
        text = is_mostly_utf8(bytes) ? as_utf8(bytes, "\uFFFD") : convert_to_utf8(bytes, "WINDOWS-1250");
        if (warnings != nullptr) {
            warnings->emplace_back(
                "is not clean UTF-8, so letters were read as Windows-1250 or replaced; if names look wrong, save it as "
                "UTF-8");
        }
    }
    if (!text || text->find('\0') != std::string::npos) {
        throw InputError("input", "is not text in UTF-8, UTF-16 or Windows-1250");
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
