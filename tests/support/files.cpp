#include "tests/support/files.hpp"

#include <fmt/core.h>

#include <atomic>
#include <cstdlib>

#include "core/base/files.hpp"

namespace vshake::test {
namespace {

std::atomic<bool> is_marked_skipped = false;

}  // namespace

std::filesystem::path source_path(const std::string& relative) {
    return std::filesystem::path(VSHAKE_SOURCE_DIR) / relative;
}

std::filesystem::path program_path() {
    const char* chosen = std::getenv("VSHAKE");
    return chosen != nullptr ? std::filesystem::absolute(chosen) : std::filesystem::path(VSHAKE_BINARY_DIR) / "vshake";
}

std::filesystem::path shared_path(const std::string& relative) {
    const char* chosen = std::getenv("VSHAKE_REFERENCE_DATA");
    return (chosen != nullptr ? chosen : source_path("../shared")) / relative;
}

std::string read_shared(const std::string& relative) {
    return read_file(shared_path(relative));
}

void mark_skipped(std::string_view reason) {
    fmt::print("SKIPPED: {}\n", reason);
    is_marked_skipped = true;
}

bool was_skipped() {
    return is_marked_skipped;
}

bool has_shared_data() {
    if (std::filesystem::is_directory(shared_path("cases"))) {
        return true;
    }
    if (std::getenv("CI") != nullptr) {
        throw std::runtime_error("CI needs the reference data at " + shared_path().string());
    }
    mark_skipped("no reference data at " + shared_path().string());
    return false;
}

TemporaryFolder::TemporaryFolder() {
    std::string pattern = std::filesystem::temp_directory_path() / "vshake-test-XXXXXX";
    if (mkdtemp(pattern.data()) == nullptr) {
        throw std::runtime_error("cannot make " + pattern);
    }
    path_ = pattern;
}

TemporaryFolder::~TemporaryFolder() {
    std::error_code ignored;
    std::filesystem::remove_all(path_, ignored);
}

std::string TemporaryFolder::write(const std::string& name, std::string_view content) const {
    std::filesystem::create_directories((path_ / name).parent_path());
    write_file(path_ / name, content);
    return path_ / name;
}

}  // namespace vshake::test
