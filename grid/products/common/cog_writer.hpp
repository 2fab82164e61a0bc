#pragma once

// Writes a cloud-optimised GeoTIFF. GDAL's own driver is slower: it copies every tile several times,
// and cannot use ISA-L's DEFLATE.

#include <string>

#include "grid/numerics/lattice.hpp"

namespace vshake {

/// Two float32 bands in EPSG:4326, on all cores. `gdal_metadata` is the XML of the tag GDAL_METADATA.
std::string write_cog(const Lattice& lattice, const Field& field, const std::string& software,
                      const std::string& gdal_metadata);

}  // namespace vshake
