#pragma once

#include <nlohmann/json.hpp>
#include <optional>
#include <string>
#include <string_view>

#include "core/base/json_fwd.hpp"

namespace vshake {

inline constexpr int max_json_depth = 32;
inline constexpr std::size_t max_json_keys_per_object = 1000;
inline constexpr std::size_t max_json_values = 2'000'000;

/// Parses a user's JSON. Throws InputError, with line and column, on bad syntax, a repeated key or a passed limit.
Json parse_json(std::string_view text);

/// Never throws on bytes that are not UTF-8: it writes U+FFFD for them.
std::string to_text(const Json& json, int indent = -1);

/// Rounds for display, so that 0.1 + 0.2 is written as 0.3.
double rounded(double value, int decimals);
double rounded_to_digits(double value, int significant_digits);

template <typename T>
Json or_null(const std::optional<T>& value) {
    return value ? Json(*value) : Json(nullptr);
}

}  // namespace vshake
