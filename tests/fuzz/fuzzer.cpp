// The entry points of libFuzzer. VSHAKE_FUZZ_TARGET chooses the target. Without it, the program writes the seeds of
// each target to corpus/TARGET/ and ends.

#include <fmt/core.h>

#include <algorithm>
#include <cstdint>
#include <cstdlib>
#include <filesystem>
#include <fstream>

#include "core/base/input_error.hpp"
#include "tests/fuzz/targets/targets.hpp"

namespace {

vshake::test::FuzzTarget chosen;

void write_seeds() {
    for (const auto& target : vshake::test::fuzz_targets()) {
        const auto folder = std::filesystem::path("corpus") / target.name;
        std::filesystem::create_directories(folder);
        int number = 0;
        for (const auto& seed : target.seeds()) {
            std::ofstream(folder / fmt::format("seed-{}", ++number), std::ios::binary) << seed;
        }
    }
}

}  // namespace

// NOLINTBEGIN(readability-identifier-naming, concurrency-mt-unsafe): libFuzzer chooses the names, and has one thread
extern "C" int LLVMFuzzerInitialize(int* /*argc*/, char*** /*argv*/) {
    const char* name = std::getenv("VSHAKE_FUZZ_TARGET");
    if (name == nullptr) {
        write_seeds();
        std::exit(0);
    }
    const auto targets = vshake::test::fuzz_targets();
    const auto* found = std::ranges::find(targets, name, &vshake::test::FuzzTarget::name);
    if (found == targets.end()) {
        fmt::print(stderr, "There is no target {}\n", name);
        std::exit(2);
    }
    chosen = *found;
    return 0;
}

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
    try {
        chosen.check({reinterpret_cast<const char*>(data), size});
    } catch (const vshake::InputError&) {
        return 0;  // the one right way to refuse
    }
    return 0;
}
// NOLINTEND(readability-identifier-naming, concurrency-mt-unsafe)
