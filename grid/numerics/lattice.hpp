#pragma once

#include <cstddef>
#include <vector>

#include "core/domain/location.hpp"

namespace vshake {

/// Nodes evenly spaced in longitude and latitude. Node (0, 0) is the north-west one; rows run south.
struct Lattice {
    double west_lon = 20.25;
    double north_lat = 48.4;
    double step_arcsec = 30;
    int columns = 1255;
    int rows = 805;

    double step_deg() const { return step_arcsec / 3600; }
    std::size_t size() const { return static_cast<std::size_t>(columns) * rows; }
    std::size_t index(int column, int row) const { return static_cast<std::size_t>(row) * columns + column; }

    /// Positions may be fractional, and may lie off the lattice.
    Location location(double column, double row) const {
        return {west_lon + column * step_deg(), north_lat - row * step_deg()};
    }
    double column_of(double lon) const { return (lon - west_lon) / step_deg(); }
    double row_of(double lat) const { return (north_lat - lat) / step_deg(); }

    /// The box that the outermost nodes lie on.
    Bounds bounds() const;
    /// The box around the pixels centred on the nodes, half a step wider on each side.
    Bounds pixel_bounds() const;
};

inline constexpr std::size_t max_lattice_nodes = 20'000'000;

/// Throws InputError if the lattice is too large, or reaches a polar region or the antimeridian.
void validate(const Lattice& lattice);

/// One value per node, row by row.
using Raster = std::vector<float>;

/// Bilinear between the nodes; past the edge, the value at the edge.
double interpolate(const Lattice& lattice, const Raster& raster, Location location);

/// A value and its standard deviation, at a place or at every node.
struct Estimate {
    double value = 0;
    double sigma = 0;
};

struct Field {
    Raster value;
    Raster sigma;
};

}  // namespace vshake
