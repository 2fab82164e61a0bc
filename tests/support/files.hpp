#pragma once

#include <filesystem>
#include <string>
#include <string_view>

namespace vshake::test {

std::filesystem::path source_path(const std::string& relative);
std::filesystem::path program_path();

/// The reference data, which may not be redistributed: in VSHAKE_REFERENCE_DATA, or `shared` beside the checkout.
std::filesystem::path shared_path(const std::string& relative = "");
std::string read_shared(const std::string& relative);

/// If the data is absent, prints the line that makes CTest report the test as skipped; under CI, throws.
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
