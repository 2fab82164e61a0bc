#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace vshake {

bool is_control(char byte);

/// Without white space, including no-break spaces, at either end.
std::string_view trimmed(std::string_view text);

/// Lowers ASCII letters only.
std::string lower_case(std::string_view text);

std::vector<std::string_view> split(std::string_view text, char separator);
std::string joined(const std::vector<std::string>& parts, std::string_view separator);
std::string replaced(std::string text, std::string_view from, std::string_view to);

/// A user's text made safe for one line of a message or a log: cut short, with control characters as spaces.
std::string shortened(std::string_view text, std::size_t max_bytes = 60);
std::string in_quotes(std::string_view text);

/// The whole text as a finite number with a decimal point, in any locale.
std::optional<double> parse_number(std::string_view text);

}  // namespace vshake
