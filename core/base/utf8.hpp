#pragma once

// Well-formed UTF-8 as in RFC 3629. iconv is no judge of that: glibc's lets code points past U+10FFFF through.

#include <string>
#include <string_view>

namespace vshake {

/// Of the letter at the front; 0 if that is malformed, or if there is none.
std::size_t utf8_letter_bytes(std::string_view text);

bool is_utf8(std::string_view text);

/// With `stand_in` for each byte that is part of no letter.
std::string as_utf8(std::string_view text, std::string_view stand_in);

}  // namespace vshake
