#pragma once

#include <string>

#include "core/domain/quantity.hpp"
#include "grid/numerics/lattice.hpp"
#include "grid/products/common/map_label.hpp"

namespace vshake {

/// A cloud-optimised GeoTIFF, float32: band 1 the value, band 2 its sigma.
std::string make_geotiff(const Lattice& lattice, const Field& field, const QuantityInfo& quantity,
                         const MapLabel& label);

/// The same content in the bytes that the release of schema 1 wrote, so that its lost or pruned files can be made again
/// exactly.
std::string make_geotiff_with_gdal(const Lattice& lattice, const Field& field, const QuantityInfo& quantity,
                                   const MapLabel& label);

using GeotiffWriter = decltype(&make_geotiff);

/// The inverse of make_geotiff().
Field decode_geotiff(const std::string& content, const Lattice& lattice);

/// A layer may have warnings besides those of its map.
std::vector<Warning> warnings_in_geotiff(const std::string& content);

}  // namespace vshake
