#pragma once

#include <filesystem>
#include <string>
#include <string_view>

namespace vshake::test {

std::filesystem::path source_path(const std::string& relative);
/// The program under test: the one that VSHAKE names, or else the one just built.
std::filesystem::path program_path();

/// The reference data, which may not be redistributed: in VSHAKE_REFERENCE_DATA, or `shared` beside the checkout.
std::filesystem::path shared_path(const std::string& relative = "");
std::string read_shared(const std::string& relative);

/// Prints the reason, and has CTest report the running test as skipped, unless the test also fails.
void mark_skipped(std::string_view reason);
bool was_skipped();

/// If the data is absent, marks the test as skipped; under CI, throws.
bool has_shared_data();

class TemporaryFolder {
public:
    TemporaryFolder();
    ~TemporaryFolder();
    TemporaryFolder(const TemporaryFolder&) = delete;
    TemporaryFolder& operator=(const TemporaryFolder&) = delete;

    const std::filesystem::path& path() const { return path_; }
    std::string operator/(const std::string& name) const { return path_ / name; }
    /// Makes any folders on the way, and returns the file's path.
    std::string write(const std::string& name, std::string_view content) const;

private:
    std::filesystem::path path_;
};

}  // namespace vshake::test
