#pragma once

#include <cpl_conv.h>

#include <string>
#include <utility>
#include <vector>

#include "core/base/gdal_start.hpp"

namespace vshake::test {

/// Packs files, each a name and its content, as a ZIP archive.
inline std::string zipped(const std::vector<std::pair<std::string, std::string>>& files) {
    start_gdal();
    const MemoryFile archive("zip");
    void* zip = CPLCreateZip(archive.path(), nullptr);
    for (const auto& [name, content] : files) {
        CPLCreateFileInZip(zip, name.c_str(), nullptr);
        CPLWriteFileInZip(zip, content.data(), static_cast<int>(content.size()));
        CPLCloseFileInZip(zip);
    }
    CPLCloseZip(zip);
    return archive.content();
}

}  // namespace vshake::test
