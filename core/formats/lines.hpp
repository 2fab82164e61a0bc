#pragma once

#include <fmt/core.h>

#include <algorithm>
#include <string_view>

#include "core/base/input_error.hpp"
#include "core/base/text.hpp"

namespace vshake {

inline constexpr std::size_t max_line_bytes = 10'000;

/// Calls visit(number, line) for each line of decoded text that is not blank. Lines are trimmed and numbered from 1.
/// Throws InputError for a line past the limit.
template <typename Visit>
void for_each_line(std::string_view text, Visit visit) {
    for (std::size_t number = 1; !text.empty(); ++number) {
        const auto end = std::min(text.find('\n'), text.size());
        if (end > max_line_bytes) {
            throw InputError(fmt::format("line {}", number), fmt::format("is longer than {} bytes", max_line_bytes));
        }
        if (const auto line = trimmed(text.substr(0, end)); !line.empty()) {
            visit(number, line);
        }
        text.remove_prefix(std::min(end + 1, text.size()));
    }
}

}  // namespace vshake
