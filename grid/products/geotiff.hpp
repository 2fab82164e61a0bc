#pragma once

#include <filesystem>
#include <string>

#include "core/quantity.hpp"
#include "grid/lattice.hpp"
#include "grid/products/map_label.hpp"

namespace vshake {

/// A cloud-optimised GeoTIFF, float32: band 1 the value, band 2 its sigma.
std::string make_geotiff(const Lattice& lattice, const Field& field, const QuantityInfo& quantity,
                         const MapLabel& label);

/// Reads a window of what make_geotiff() wrote: `columns` x `rows` nodes from (column, row).
Field read_geotiff(const std::filesystem::path& path, int column, int row, int columns, int rows);

}  // namespace vshake
