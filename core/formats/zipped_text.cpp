#include "core/formats/zipped_text.hpp"

#include <cpl_string.h>
#include <cpl_vsi.h>

#include <memory>
#include <string_view>

#include "core/base/gdal_start.hpp"
#include "core/formats/inputs.hpp"

namespace vshake {

std::string unzipped_text(const std::string& bytes) {
    if (!bytes.starts_with("PK")) {
        return bytes;
    }
    start_gdal();
    const MemoryFile file("zip", bytes);
    const std::string archive = std::string("/vsizip/") + file.path();
    const CPLStringList names(VSIReadDir(archive.c_str()));
    for (int i = 0; i < names.size(); ++i) {
        if (std::string_view(names[i]).ends_with(".txt")) {
            GByte* content = nullptr;
            vsi_l_offset size = 0;
            if (VSIIngestFile(nullptr, (archive + '/' + names[i]).c_str(), &content, &size, max_input_bytes) == 0) {
                throw InputError("the ZIP file", "is damaged, or unpacks to more than 64 MiB");
            }
            const std::unique_ptr<GByte, decltype(&VSIFree)> owned(content, VSIFree);
            return {reinterpret_cast<const char*>(content), static_cast<std::size_t>(size)};
        }
    }
    return bytes.starts_with("PK\x05\x06") ? "" : bytes;
}

}  // namespace vshake
