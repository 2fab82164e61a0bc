#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "core/base/gdal_start.hpp"

namespace vshake {

/// The limit is for all the files in an archive together. An .xlsx or .ods workbook is an archive too.
inline constexpr std::size_t max_unpacked_bytes = std::size_t{64} << 20;
inline constexpr std::size_t max_archive_entries = 2000;

/// True if the bytes start as a ZIP archive does, even an empty one.
bool is_zip(std::string_view bytes);

class ZipArchive {
public:
    /// Unpacks nothing yet. Throws InputError if the archive is damaged, or lists more than the limits allow.
    explicit ZipArchive(std::string_view bytes, std::size_t max_bytes = max_unpacked_bytes);

    /// The paths of its files, in alphabetical order.
    const std::vector<std::string>& names() const { return names_; }
    /// The path under which GDAL opens a file, or with no name the archive as a folder.
    std::string gdal_path(const std::string& name = "") const;
    bool is_workbook() const;

    /// Throws InputError if the file is damaged, has a password, or is not of the size that the archive lists.
    std::string read(const std::string& name) const;

private:
    std::string bytes_;
    MemoryFile file_;
    std::vector<std::string> names_;
};

}  // namespace vshake
