#pragma once

#include <numbers>

#include "core/domain/location.hpp"

namespace vshake {

inline constexpr double earth_radius_km = 6371;

constexpr double radians(double degrees) {
    return degrees * std::numbers::pi / 180;
}

struct Vector3 {
    double x = 0;
    double y = 0;
    double z = 0;
};

/// Along the WGS84 geodesic.
double geodesic_km(Location from, Location to);

/// Azimuthal equidistant coordinates about `centre`: x km east, y km north, z zero. Distances from the centre are
/// exact; from a point 100 km off the centre they are good to 0.1 km out to 1,000 km.
Vector3 to_local_km(Location centre, Location location);
Location from_local_km(Location centre, double east_km, double north_km);

/// Earth-centred km on a sphere. Chords between these keep a covariance positive definite; geodesics may not.
Vector3 on_sphere(Location location);

double distance(Vector3 a, Vector3 b);

}  // namespace vshake
