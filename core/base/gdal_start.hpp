#pragma once

#include <stdexcept>
#include <string>
#include <string_view>

namespace vshake {

/// Registers the drivers of local files and keeps GDAL off standard error, once. Call before any other use of GDAL.
void start_gdal();

/// Throws std::runtime_error with GDAL's last message, unless `succeeded`.
void require_gdal(bool succeeded, std::string_view action);

/// A uniquely named file in GDAL's memory file system, removed when this goes.
class MemoryFile {
public:
    explicit MemoryFile(std::string_view extension);
    /// Lets GDAL read `content`, which must outlive this.
    MemoryFile(std::string_view extension, const std::string& content);
    ~MemoryFile();
    MemoryFile(const MemoryFile&) = delete;
    MemoryFile& operator=(const MemoryFile&) = delete;

    const char* path() const { return path_.c_str(); }
    /// Close the dataset first.
    std::string content() const;

private:
    std::string path_;
};

}  // namespace vshake
