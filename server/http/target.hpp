#pragma once

#include <charconv>
#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "server/http/message.hpp"

namespace vshake {

/// A request's target, percent-decoded.
struct Target {
    std::vector<std::string> segments;
    std::map<std::string, std::string, std::less<>> query;
};

/// Throws InputError for a target that is no URL, or that repeats a parameter.
Target parse_target(std::string_view text);

// Query parameters. Each throws InputError naming the parameter.
void allow_only(const Request& request, const std::vector<std::string_view>& names);
std::optional<std::string> query_text(const Request& request, std::string_view name);
std::optional<double> query_number(const Request& request, std::string_view name, double min, double max);
std::optional<int> query_integer(const Request& request, std::string_view name, int min, int max);
std::optional<UtcTime> query_time(const Request& request, std::string_view name);
bool query_flag(const Request& request, std::string_view name);

/// A time, or a date: as "end" that means the whole of the day.
std::optional<UtcTime> parse_limit(std::string_view name, const std::optional<std::string>& text);

/// Digits only.
template <typename Number = int>
std::optional<Number> parse_whole_number(std::string_view text) {
    Number value = 0;
    const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), value);
    return error == std::errc() && end == text.data() + text.size() && !text.starts_with('-') ? std::optional(value)
                                                                                              : std::nullopt;
}

/// Gives the scheme and host by which the client reached this server. It is the client's own word, so a reply that
/// holds it must not be cached.
std::string origin_of(const Request& request);

}  // namespace vshake
