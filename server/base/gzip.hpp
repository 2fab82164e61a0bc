#pragma once

#include <string>
#include <string_view>

namespace vshake {

std::string gzip(std::string_view bytes, int level);

/// Throws std::runtime_error for damaged data, or past `max_bytes` of output.
std::string gunzip(std::string_view bytes, std::size_t max_bytes);

}  // namespace vshake
