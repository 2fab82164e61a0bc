#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace vshake {

/// Returns UTF-8 with no byte-order mark and with `\n` line ends. Reads UTF-8 and UTF-16, with or without a mark;
/// a stray byte in UTF-8 becomes U+FFFD, and anything else is taken as Windows-1250, which Romanian Windows saves.
/// Throws InputError for binary data.
std::string decode_text(std::string_view bytes);

/// False if decode_text() has to assume a code page, or to mend damaged letters.
bool is_unicode(std::string_view bytes);
/// What every reader that can warn says of such a file.
void warn_unless_unicode(std::string_view bytes, std::vector<std::string>& warnings);

}  // namespace vshake
