#pragma once

#include <gdal_priv.h>

#include <array>
#include <cmath>
#include <stdexcept>
#include <string_view>

#include "core/domain/location.hpp"
#include "tests/support/files.hpp"

namespace vshake::test {

/// A GeoTIFF as any GDAL user would read it.
class GeoTiffFile {
public:
    explicit GeoTiffFile(std::string_view content) : path_(folder_.write("map.tif", content)) {
        GDALAllRegister();
        dataset_.reset(GDALDataset::Open(path_.c_str(), GDAL_OF_RASTER));
        if (!dataset_) {
            throw std::runtime_error("not a GeoTIFF: " + std::string(content.substr(0, 300)));
        }
    }

    const std::string& path() const { return path_; }
    GDALDataset* operator->() const { return dataset_.get(); }

    /// Of the pixel that holds the place.
    double at(int band, Location place) const {
        std::array<double, 6> transform{};
        dataset_->GetGeoTransform(transform.data());
        double value = 0;
        if (dataset_->GetRasterBand(band)->RasterIO(
                GF_Read, static_cast<int>(std::floor((place.lon - transform[0]) / transform[1])),
                static_cast<int>(std::floor((place.lat - transform[3]) / transform[5])), 1, 1, &value, 1, 1,
                GDT_Float64, 0, 0, nullptr) != CE_None) {
            throw std::runtime_error("outside the raster");
        }
        return value;
    }

private:
    TemporaryFolder folder_;
    std::string path_;
    GDALDatasetUniquePtr dataset_;
};

}  // namespace vshake::test
