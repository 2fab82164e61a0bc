#include "grid/numerics/gdal_support.hpp"

#include <fmt/format.h>
#include <ogr_spatialref.h>

#include <array>
#include <atomic>
#include <mutex>
#include <stdexcept>

namespace vshake {
namespace {

void keep_first_failure(CPLErr kind, CPLErrorNum /*number*/, const char* message) {
    if (auto& failure = *static_cast<std::string*>(CPLGetErrorHandlerUserData());
        kind >= CE_Failure && failure.empty()) {
        failure = message;
    }
}

}  // namespace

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

void close_written(GDALDatasetUniquePtr dataset, std::string_view action) {
    require_gdal(dataset != nullptr, action);
    std::string failure;
    const CPLErrorHandlerPusher handler(keep_first_failure, &failure);
    dataset.reset();
    if (!failure.empty()) {
        throw std::runtime_error(fmt::format("cannot {}: {}", action, failure));
    }
}

GDALDatasetUniquePtr as_dataset(const Lattice& lattice, const std::vector<const Raster*>& bands) {
    start_gdal();
    GDALDatasetUniquePtr dataset(GetGDALDriverManager()->GetDriverByName("MEM")->Create(
        "", lattice.columns, lattice.rows, 0, GDT_Float32, nullptr));
    require_gdal(dataset != nullptr, "make a raster");
    for (const Raster* band : bands) {
        CPLStringList options;
        options.SetNameValue("DATAPOINTER", fmt::format("{}", fmt::ptr(band->data())).c_str());
        require_gdal(dataset->AddBand(GDT_Float32, options.List()) == CE_None, "add a band");
    }
    const Bounds edges = lattice.pixel_bounds();
    std::array<double, 6> transform{edges.west, lattice.step_deg(), 0, edges.north, 0, -lattice.step_deg()};
    dataset->SetGeoTransform(transform.data());
    OGRSpatialReference wgs84;
    require_gdal(wgs84.importFromEPSG(4326) == OGRERR_NONE, "look up EPSG:4326");
    wgs84.SetAxisMappingStrategy(OAMS_TRADITIONAL_GIS_ORDER);
    dataset->SetSpatialRef(&wgs84);
    return dataset;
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
