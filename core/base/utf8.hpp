#pragma once

// Well-formed UTF-8 as in RFC 3629. iconv is no judge of that: glibc's lets code points past U+10FFFF through.

#include <string>
#include <string_view>

namespace vshake {

/// Counts the bytes of the first letter. Gives 0 if that letter is malformed, or the text is empty.
std::size_t utf8_letter_bytes(std::string_view text);

bool is_utf8(std::string_view text);

/// Copies the text, with `stand_in` in place of each byte that is part of no letter.
std::string as_utf8(std::string_view text, std::string_view stand_in);

}  // namespace vshake
