#pragma once

// Formats of records that vshake does not read. They are known so that they are refused by name, and never taken for
// columns of numbers.

#include <optional>
#include <string_view>

namespace vshake {

/// Names the format, from the file's first bytes and from those as text, which is empty for a binary file.
std::optional<std::string_view> foreign_format_of(std::string_view bytes, std::string_view head);

}  // namespace vshake
