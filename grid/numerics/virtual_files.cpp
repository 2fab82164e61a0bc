#include "grid/numerics/virtual_files.hpp"

#include <cpl_conv.h>
#include <cpl_vsi.h>
#include <cpl_vsi_error.h>

#include "core/base/files.hpp"
#include "grid/numerics/gdal_support.hpp"

namespace vshake {

bool is_remote_path(const std::string& path) {
    return path.starts_with("/vsi");
}

void write_virtual_file(const std::string& path, const std::string& content) {
    if (!is_remote_path(path)) {
        create_folders(std::filesystem::path(path).parent_path());
        replace_file(path, content);
        return;
    }
    start_gdal();
    CPLErrorReset();
    const CPLConfigOptionSetter timeout("GDAL_HTTP_TIMEOUT", "30", true);  // by default there is none
    VSILFILE* file = VSIFOpenExL(path.c_str(), "wb", TRUE);
    if (file == nullptr) {
        throw std::runtime_error("cannot open " + path + ": " + VSIGetLastErrorMsg());
    }
    const bool is_written = VSIFWriteL(content.data(), 1, content.size(), file) == content.size();
    // An object store gets the file only when it is closed.
    require_gdal(VSIFCloseL(file) == 0 && is_written && CPLGetLastErrorType() != CE_Failure, "write " + path);
}

}  // namespace vshake
