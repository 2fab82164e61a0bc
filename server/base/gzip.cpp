#include "server/base/gzip.hpp"

#define ZLIB_CONST
#include <zlib.h>

#include <array>
#include <memory>
#include <stdexcept>

namespace vshake {
namespace {

constexpr int gzip_window_bits = MAX_WBITS + 16;

z_stream stream_over(std::string_view bytes) {
    z_stream stream{};
    stream.next_in = reinterpret_cast<const Bytef*>(bytes.data());
    stream.avail_in = static_cast<uInt>(bytes.size());
    return stream;
}

}  // namespace

std::string gzip(std::string_view bytes, int level) {
    z_stream stream = stream_over(bytes);
    if (deflateInit2(&stream, level, Z_DEFLATED, gzip_window_bits, 8, Z_DEFAULT_STRATEGY) != Z_OK) {
        throw std::bad_alloc();
    }
    const std::unique_ptr<z_stream, decltype(&deflateEnd)> guard(&stream, deflateEnd);
    std::string packed(deflateBound(&stream, bytes.size()), '\0');
    stream.next_out = reinterpret_cast<Bytef*>(packed.data());
    stream.avail_out = static_cast<uInt>(packed.size());
    if (deflate(&stream, Z_FINISH) != Z_STREAM_END) {
        throw std::runtime_error("cannot compress");
    }
    packed.resize(stream.total_out);
    packed.shrink_to_fit();
    return packed;
}

std::string gunzip(std::string_view bytes, std::size_t max_bytes) {
    z_stream stream = stream_over(bytes);
    if (inflateInit2(&stream, gzip_window_bits) != Z_OK) {
        throw std::bad_alloc();
    }
    const std::unique_ptr<z_stream, decltype(&inflateEnd)> guard(&stream, inflateEnd);
    std::string text;
    std::array<char, 65536> buffer;
    for (int status = Z_OK; status != Z_STREAM_END;) {
        stream.next_out = reinterpret_cast<Bytef*>(buffer.data());
        stream.avail_out = buffer.size();
        status = inflate(&stream, Z_NO_FLUSH);
        if ((status != Z_OK && status != Z_STREAM_END) || stream.total_out > max_bytes) {
            throw std::runtime_error("compressed data is damaged or too large");
        }
        text.append(buffer.data(), buffer.size() - stream.avail_out);
    }
    return text;
}

}  // namespace vshake
