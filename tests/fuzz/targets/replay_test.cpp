#include <algorithm>
#include <set>

#include "core/base/files.hpp"
#include "core/formats/inputs.hpp"
#include "tests/fuzz/targets/targets.hpp"
#include "tests/support/checks.hpp"

namespace vshake::test {

TEST_CASE("every seed of the fuzzer is accepted, and has the properties of its target") {
    for (const auto& target : fuzz_targets()) {
        for (const auto& seed : target.seeds()) {
            INFO(target.name, ": ", seed.substr(0, 40));
            CHECK(input_error_of([&] { target.check(seed); }) == "(no error)");
        }
    }
}

TEST_CASE("the fuzzer has a seed for each format of input") {
    std::set<std::string> formats;
    for (const auto& seed : inputs_target().seeds()) {
        formats.insert(name_of(read_inputs(seed).format));
    }
    // The refusal lists the known formats.
    const std::string refusal = input_error_of([] { read_inputs("?"); });
    CHECK(std::ssize(formats) == std::ranges::count(refusal.substr(0, refusal.find(')')), ',') + 1);
}

TEST_CASE("each input that the fuzzer found is refused clearly, or has the properties of its target") {
    const auto targets = fuzz_targets();
    for (const auto& folder : std::filesystem::directory_iterator(source_path("tests/fuzz/found"))) {
        const auto* target = std::ranges::find(targets, folder.path().filename().string(), &FuzzTarget::name);
        REQUIRE(target != targets.end());
        for (const auto& file : std::filesystem::directory_iterator(folder)) {
            INFO(file.path().string());
            CHECK_NOTHROW(input_error_of([&] { target->check(read_file(file.path())); }));
        }
    }
}

}  // namespace vshake::test
