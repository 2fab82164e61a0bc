#pragma once

#include <string>
#include <string_view>

namespace vshake {

/// Is quick enough for work that a new map or a request waits for.
std::string gzip(std::string_view bytes);

/// Packs smaller and takes several times as long, which pays for what is sent many times.
std::string gzip_tightly(std::string_view bytes);

/// Throws std::runtime_error for damaged data, or past `max_bytes` of output. The default is far above anything that
/// vshake stores.
std::string gunzip(std::string_view bytes, std::size_t max_bytes = std::size_t{1} << 30);

}  // namespace vshake
