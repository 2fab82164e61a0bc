#pragma once

// The files that the map settings name: the calibration and the site raster.

#include "grid/prediction/map_settings.hpp"

namespace vshake {

/// The defaults, with the shipped calibration.
MapSettings default_map_settings();

/// Reads what settings.calibration_file and settings.site.raster_file name. Throws InputError.
void load_calibration(MapSettings& settings);
void load_site_raster(MapSettings& settings);

}  // namespace vshake
