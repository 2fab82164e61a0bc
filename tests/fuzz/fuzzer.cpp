#include <cstdint>

#include "tests/fuzz/read_anything.hpp"

// NOLINTNEXTLINE(readability-identifier-naming): libFuzzer chooses the name
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
    vshake::test::read_anything({reinterpret_cast<const char*>(data), size});
    return 0;
}
