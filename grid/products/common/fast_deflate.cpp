#include "grid/products/common/fast_deflate.hpp"

#include <isa-l/igzip_lib.h>

#include <cstdint>
#include <memory>
#include <stdexcept>
#include <vector>

namespace vshake {

std::string fast_deflate(std::span<const std::byte> bytes, DeflateWrapper wrapper) {
    const auto size = static_cast<std::uint32_t>(bytes.size());
    // What does not compress is stored, with a few bytes to each 64 kB.
    const std::uint32_t room = size + size / 1024 + 1024;
    const auto output = std::make_unique_for_overwrite<std::uint8_t[]>(room);  // NOLINT(modernize-avoid-c-arrays)
    std::vector<std::uint8_t> work_space(ISAL_DEF_LVL1_DEFAULT);
    const auto stream = std::make_unique<isal_zstream>();
    isal_deflate_stateless_init(stream.get());
    stream->level = 1;
    stream->level_buf = work_space.data();
    stream->level_buf_size = work_space.size();
    stream->gzip_flag = wrapper == DeflateWrapper::gzip ? IGZIP_GZIP : IGZIP_ZLIB;
    stream->end_of_stream = 1;
    // ISA-L only reads its input, though it does not declare so.
    stream->next_in = reinterpret_cast<std::uint8_t*>(const_cast<std::byte*>(bytes.data()));
    stream->avail_in = size;
    stream->next_out = output.get();
    stream->avail_out = room;
    if (isal_deflate_stateless(stream.get()) != COMP_OK) {
        throw std::runtime_error("cannot compress a product");
    }
    return {reinterpret_cast<const char*>(output.get()), stream->total_out};
}

}  // namespace vshake
