#pragma once

// An operator's map of the ground. Softness is log10(reference Vs30 / Vs30): zero on the models' average ground.

#include <memory>
#include <string>

#include "grid/prediction/map_settings.hpp"

namespace vshake {

struct SiteRaster {
    Lattice lattice;
    Raster softness;  ///< 0 where the file has no value
    /// The part of the softness that follows Sørensen's regional correction, which the Vrancea models already hold.
    Raster regional_part;
    double covered_share = 0;  ///< of the nodes
    std::string fingerprint;
};

/// Reads band 1 of settings.site.raster_file, in any format and projection that GDAL knows, onto the settings' grid.
/// Throws InputError if it cannot be read, misses the grid, or holds values that cannot be what the settings say.
std::shared_ptr<const SiteRaster> read_site_raster(const MapSettings& settings);

/// The settings' raster, read now if need be; null if they name none. Throws std::runtime_error if the file is no
/// longer the one that the settings were recorded with.
std::shared_ptr<const SiteRaster> site_raster_of(const MapSettings& settings);

double softness_of(double vs30_m_s, const SiteSettings& settings);

/// What a softness of 1 adds, in field units: Borcherdt's (1994) exponents for weak motion.
double softness_slope(Quantity quantity, double magnitude);

}  // namespace vshake
