#include "tests/support/files.hpp"

#include <fmt/core.h>

#include <cstdlib>

#include "core/base/files.hpp"

namespace vshake::test {

std::filesystem::path source_path(const std::string& relative) {
    return std::filesystem::path(VSHAKE_SOURCE_DIR) / relative;
}

std::filesystem::path program_path() {
    return std::filesystem::path(VSHAKE_BINARY_DIR) / "vshake";
}

std::filesystem::path shared_path(const std::string& relative) {
    const char* chosen = std::getenv("VSHAKE_REFERENCE_DATA");
    return (chosen != nullptr ? chosen : source_path("../shared")) / relative;
}

std::string read_shared(const std::string& relative) {
    return read_file(shared_path(relative));
}

bool has_shared_data() {
    if (std::filesystem::is_directory(shared_path("cases"))) {
        return true;
    }
    if (std::getenv("CI") != nullptr) {
        throw std::runtime_error("CI needs the reference data at " + shared_path().string());
    }
    fmt::print("SKIPPED: no reference data at {}\n", shared_path().string());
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
