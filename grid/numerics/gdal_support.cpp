#include "grid/numerics/gdal_support.hpp"

#include <fmt/format.h>
#include <ogr_spatialref.h>

#include <array>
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

}  // namespace vshake
