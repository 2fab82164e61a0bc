#include "server/base/gzip.hpp"

#include <libdeflate.h>

#include <cstdint>
#include <memory>
#include <stdexcept>

#include "grid/products/common/fast_deflate.hpp"

namespace vshake {

std::string gzip(std::string_view bytes) {
    return fast_deflate(std::as_bytes(std::span(bytes)), DeflateWrapper::gzip);
}

std::string gzip_tightly(std::string_view bytes) {
    constexpr int level = 6;
    const std::unique_ptr<libdeflate_compressor, decltype(&libdeflate_free_compressor)> compressor(
        libdeflate_alloc_compressor(level), libdeflate_free_compressor);
    if (!compressor) {
        throw std::bad_alloc();
    }
    // Left untouched, the part of this room that is not needed takes no memory.
    const std::size_t room = libdeflate_gzip_compress_bound(compressor.get(), bytes.size());
    const auto packed = std::make_unique_for_overwrite<char[]>(room);  // NOLINT(modernize-avoid-c-arrays)
    return {packed.get(), libdeflate_gzip_compress(compressor.get(), bytes.data(), bytes.size(), packed.get(), room)};
}

std::string gunzip(std::string_view bytes, std::size_t max_bytes) {
    const std::unique_ptr<libdeflate_decompressor, decltype(&libdeflate_free_decompressor)> decompressor(
        libdeflate_alloc_decompressor(), libdeflate_free_decompressor);
    if (!decompressor) {
        throw std::bad_alloc();
    }
    // The last four bytes give the size, the least significant first.
    std::size_t size = 0;
    for (std::size_t i = 1; i <= std::min(bytes.size(), sizeof(std::uint32_t)); ++i) {
        size = size << 8U | static_cast<unsigned char>(bytes[bytes.size() - i]);
    }
    std::string text(size <= max_bytes ? size : 0, '\0');
    if (libdeflate_gzip_decompress(decompressor.get(), bytes.data(), bytes.size(), text.data(), text.size(), nullptr) !=
        LIBDEFLATE_SUCCESS) {
        throw std::runtime_error("compressed data is damaged or too large");
    }
    return text;
}

}  // namespace vshake
