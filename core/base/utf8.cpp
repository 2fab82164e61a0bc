#include "core/base/utf8.hpp"

#include <algorithm>
#include <array>
#include <bit>

namespace vshake {

std::size_t utf8_letter_bytes(std::string_view text) {
    if (text.empty()) {
        return 0;
    }
    const auto first = static_cast<unsigned char>(text[0]);
    if (first < 0x80) {
        return 1;
    }
    const auto length = static_cast<std::size_t>(std::countl_one(first));
    if (length < 2 || length > 4 || length > text.size()) {
        return 0;
    }
    char32_t code = first & (0x7FU >> length);
    for (const char byte : text.substr(1, length - 1)) {
        if ((byte & 0xC0) != 0x80) {
            return 0;
        }
        code = code << 6U | (byte & 0x3F);
    }
    constexpr std::array<char32_t, 3> first_code_of_length{0x80, 0x800, 0x10000};
    const bool is_surrogate = code >= 0xD800 && code <= 0xDFFF;
    return code >= first_code_of_length[length - 2] && code <= 0x10FFFF && !is_surrogate ? length : 0;
}

bool is_utf8(std::string_view text) {
    while (const auto length = utf8_letter_bytes(text)) {
        text.remove_prefix(length);
    }
    return text.empty();
}

std::string as_utf8(std::string_view text, std::string_view stand_in) {
    if (is_utf8(text)) {
        return std::string(text);
    }
    std::string mended;
    while (!text.empty()) {
        const auto length = utf8_letter_bytes(text);
        mended.append(length > 0 ? text.substr(0, length) : stand_in);
        text.remove_prefix(std::max<std::size_t>(length, 1));
    }
    return mended;
}

}  // namespace vshake
