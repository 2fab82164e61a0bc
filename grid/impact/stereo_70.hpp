#pragma once

// Stereo 70 (EPSG:3844), Romania's official grid. Surveyors call its northing X, and GIS programs its easting.

#include <memory>

#include "core/domain/location.hpp"

class OGRCoordinateTransformation;
class OGRSpatialReference;

namespace vshake {

/// Gives the projection with the easting as its first axis.
OGRSpatialReference stereo_70_projection();

/// True within a box that holds all of Romania, with some 10 km to spare.
bool fits_stereo_70(double easting_m, double northing_m);

/// For one thread at a time.
class Stereo70 {
public:
    Stereo70();
    ~Stereo70();

    /// Throws InputError unless the point passes fits_stereo_70().
    Location location_of(double easting_m, double northing_m) const;

private:
    std::unique_ptr<OGRCoordinateTransformation> to_wgs84_;
};

}  // namespace vshake
