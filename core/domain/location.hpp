#pragma once

namespace vshake {

/// WGS84 degrees.
struct Location {
    double lon = 0;
    double lat = 0;

    bool operator==(const Location&) const = default;
};

/// Throws InputError naming `lon` or `lat`.
void validate(Location location);

/// A box in degrees, edges included.
struct Bounds {
    double west = 0;
    double south = 0;
    double east = 0;
    double north = 0;

    bool contains(Location at) const { return at.lon >= west && at.lon <= east && at.lat >= south && at.lat <= north; }
};

}  // namespace vshake
