#pragma once

#include <gdal_priv.h>

#include <string>
#include <string_view>
#include <vector>

#include "grid/numerics/lattice.hpp"

namespace vshake {

/// Registers the drivers of local files and keeps GDAL off standard error, once. Call before any other use of GDAL.
void start_gdal();

/// Throws std::runtime_error with GDAL's last message, unless `succeeded`.
void require_gdal(bool succeeded, std::string_view action);

/// Closing writes the end of a file, and returns no status. Throws std::runtime_error if that fails, or if the dataset
/// is null.
void close_written(GDALDatasetUniquePtr dataset, std::string_view action);

/// A dataset in EPSG:4326 over the rasters' own memory, with pixel centres on the nodes.
GDALDatasetUniquePtr as_dataset(const Lattice& lattice, const std::vector<const Raster*>& bands);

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
