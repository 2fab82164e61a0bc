#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace vshake {

/// Returns UTF-8 with no byte-order mark and with `\n` line ends. Reads UTF-8 and UTF-16, with or without a mark;
/// a stray byte in UTF-8 becomes U+FFFD, and anything else is taken as Windows-1250, which Romanian Windows saves.
/// Throws InputError for binary data. Adds to `warnings`, if given, when it has to assume or mend.
std::string decode_text(std::string_view bytes, std::vector<std::string>* warnings = nullptr);

}  // namespace vshake
