#pragma once

#include <cstddef>
#include <span>
#include <string>

namespace vshake {

/// The header and the checksum around a DEFLATE stream.
enum class DeflateWrapper { zlib, gzip };

/// Compresses less than 4 GB with ISA-L, for work that a new map waits for. Other libraries pack smaller, but slower.
std::string fast_deflate(std::span<const std::byte> bytes, DeflateWrapper wrapper);

}  // namespace vshake
