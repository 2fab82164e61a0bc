#pragma once

#include <string>
#include <string_view>

namespace vshake {

std::string sha256_hex(std::string_view bytes);
std::string hmac_sha256_hex(std::string_view key, std::string_view message);
std::string random_hex(std::size_t bytes);
std::string base64(std::string_view bytes);

/// Takes the same time wherever the first difference lies.
bool equal_in_constant_time(std::string_view a, std::string_view b);

}  // namespace vshake
