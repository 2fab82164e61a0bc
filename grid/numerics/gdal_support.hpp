#pragma once

#include <gdal_priv.h>

#include <string>
#include <string_view>
#include <vector>

#include "core/base/gdal_start.hpp"
#include "grid/numerics/lattice.hpp"

namespace vshake {

/// Closing writes the end of a file, and returns no status. Throws std::runtime_error if that fails, or if the dataset
/// is null.
void close_written(GDALDatasetUniquePtr dataset, std::string_view action);

/// A dataset in EPSG:4326 over the rasters' own memory, with pixel centres on the nodes.
GDALDatasetUniquePtr as_dataset(const Lattice& lattice, const std::vector<const Raster*>& bands);

}  // namespace vshake
