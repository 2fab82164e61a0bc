#include "core/files.hpp"
#include "tests/fuzz/read_anything.hpp"
#include "tests/support/checks.hpp"

namespace vshake {

TEST_CASE("each input that the fuzzer found is refused clearly, or survives storage unchanged") {
    for (const auto& file : std::filesystem::directory_iterator(test::source_path("tests/fuzz/found"))) {
        CHECK_NOTHROW_MESSAGE(test::read_anything(read_file(file.path())), file.path().string());
    }
}

}  // namespace vshake
