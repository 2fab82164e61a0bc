#include "grid/impact/stereo_70.hpp"

#include <fmt/core.h>
#include <ogr_spatialref.h>

#include "core/base/gdal_start.hpp"
#include "core/base/input_error.hpp"
#include "core/base/json.hpp"

namespace vshake {

OGRSpatialReference stereo_70_projection() {
    constexpr int stereo_70_epsg = 3844;
    start_gdal();
    OGRSpatialReference grid;
    require_gdal(grid.importFromEPSG(stereo_70_epsg) == OGRERR_NONE, "find Stereo 70 in PROJ's database");
    grid.SetAxisMappingStrategy(OAMS_TRADITIONAL_GIS_ORDER);
    return grid;
}

bool fits_stereo_70(double easting_m, double northing_m) {
    return easting_m > 120'000 && easting_m < 890'000 && northing_m > 225'000 && northing_m < 765'000;
}

Stereo70::Stereo70() {
    const OGRSpatialReference grid = stereo_70_projection();
    OGRSpatialReference wgs84;
    wgs84.SetWellKnownGeogCS("CRS84");
    to_wgs84_.reset(OGRCreateCoordinateTransformation(&grid, &wgs84));
    require_gdal(to_wgs84_ != nullptr, "turn Stereo 70 into WGS84");
}

Stereo70::~Stereo70() = default;

Location Stereo70::location_of(double easting_m, double northing_m) const {
    Location location{easting_m, northing_m};
    if (!fits_stereo_70(easting_m, northing_m) || to_wgs84_->Transform(1, &location.lon, &location.lat) == 0) {
        throw InputError("position", fmt::format("is {} m east and {} m north, which in Stereo 70 is outside Romania; "
                                                 "give lon and lat",
                                                 easting_m, northing_m));
    }
    return {rounded(location.lon, 6), rounded(location.lat, 6)};
}

}  // namespace vshake
