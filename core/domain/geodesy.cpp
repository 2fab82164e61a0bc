#include "core/domain/geodesy.hpp"

#include <geodesic.h>

#include <cmath>
#include <optional>
#include <tuple>

namespace vshake {
namespace {

const geod_geodesic* wgs84() {
    static const geod_geodesic ellipsoid = [] {
        geod_geodesic made{};
        geod_init(&made, 6378.137, 1 / 298.257223563);
        return made;
    }();
    return &ellipsoid;
}

}  // namespace

double geodesic_km(Location from, Location to) {
    double km = 0;
    geod_inverse(wgs84(), from.lat, from.lon, to.lat, to.lon, &km, nullptr, nullptr);
    return km;
}

Vector3 to_local_km(Location centre, Location location) {
    // A geodesic is most of a prediction's cost, and its steps each ask for the same one in turn.
    thread_local std::optional<std::tuple<Location, Location, Vector3>> last;
    if (last && std::get<0>(*last) == centre && std::get<1>(*last) == location) {
        return std::get<2>(*last);
    }
    double km = 0;
    double azimuth_deg = 0;
    geod_inverse(wgs84(), centre.lat, centre.lon, location.lat, location.lon, &km, &azimuth_deg, nullptr);
    const Vector3 offset{km * std::sin(radians(azimuth_deg)), km * std::cos(radians(azimuth_deg)), 0};
    last = {centre, location, offset};
    return offset;
}

Location from_local_km(Location centre, double east_km, double north_km) {
    Location end;
    geod_direct(wgs84(), centre.lat, centre.lon, std::atan2(east_km, north_km) / radians(1),
                std::hypot(east_km, north_km), &end.lat, &end.lon, nullptr);
    return end;
}

Vector3 on_sphere(Location location) {
    const double lon = radians(location.lon);
    const double lat = radians(location.lat);
    const double parallel_km = earth_radius_km * std::cos(lat);
    return {parallel_km * std::cos(lon), parallel_km * std::sin(lon), earth_radius_km * std::sin(lat)};
}

double distance(Vector3 a, Vector3 b) {
    return std::sqrt((a.x - b.x) * (a.x - b.x) + (a.y - b.y) * (a.y - b.y) + (a.z - b.z) * (a.z - b.z));
}

}  // namespace vshake
