#include "core/base/gdal_start.hpp"

#include <fmt/format.h>
#include <gdal_priv.h>
#include <ogr_srs_api.h>

#include <atomic>
#include <mutex>

namespace vshake {

void start_gdal() {
    static std::once_flag started;
    std::call_once(started, [] {
        CPLSetErrorHandler(CPLQuietErrorHandler);
        CPLSetConfigOption("GDAL_PAM_ENABLED", "NO");  // no .aux.xml files beside published products
        GDALSetCacheMax64(GIntBig{32} << 20);          // the default is 5 % of the machine's memory
        // These formats are small files that point to a server.
        CPLSetConfigOption("GDAL_SKIP",
                           "DAAS EEDAI HTTP NGW OGCAPI PLMOSAIC PLSCENES PostGISRaster STACIT STACTA WCS WMS WMTS");
        OSRSetPROJEnableNetwork(FALSE);  // whatever PROJ_NETWORK and proj.ini say
        GDALAllRegister();
        // These fill in their options on first use, with no lock, and the first map uses them on several threads.
        for (const char* name : {"COG", "GPKG"}) {
            GetGDALDriverManager()->GetDriverByName(name)->GetMetadata();
        }
    });
}

void require_gdal(bool succeeded, std::string_view action) {
    if (!succeeded) {
        throw std::runtime_error(fmt::format("cannot {}: {}", action, CPLGetLastErrorMsg()));
    }
}

MemoryFile::MemoryFile(std::string_view extension) {
    static std::atomic<std::uint64_t> count;
    path_ = fmt::format("/vsimem/vshake-{}.{}", ++count, extension);
}

MemoryFile::MemoryFile(std::string_view extension, const std::string& content) : MemoryFile(extension) {
    VSIFCloseL(VSIFileFromMemBuffer(path(), reinterpret_cast<GByte*>(const_cast<char*>(content.data())), content.size(),
                                    FALSE));
}

MemoryFile::~MemoryFile() {
    VSIUnlink(path());
}

std::string MemoryFile::content() const {
    vsi_l_offset size = 0;
    const GByte* bytes = VSIGetMemFileBuffer(path(), &size, FALSE);
    require_gdal(bytes != nullptr, "read a product back from memory");
    return {reinterpret_cast<const char*>(bytes), static_cast<std::size_t>(size)};
}

}  // namespace vshake
