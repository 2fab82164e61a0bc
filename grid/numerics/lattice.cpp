#include "grid/numerics/lattice.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "core/base/input_error.hpp"

namespace vshake {

Bounds Lattice::bounds() const {
    const Location south_east = location(columns - 1, rows - 1);
    return {west_lon, south_east.lat, south_east.lon, north_lat};
}

Bounds Lattice::pixel_bounds() const {
    const Location north_west = location(-0.5, -0.5);
    const Location south_east = location(columns - 0.5, rows - 0.5);
    return {north_west.lon, south_east.lat, south_east.lon, north_west.lat};
}

void validate(const Lattice& lattice) {
    if (lattice.columns < 2 || lattice.rows < 2 || lattice.size() > max_lattice_nodes) {
        throw InputError("grid", fmt::format("has {} x {} nodes; it needs at least 2 x 2, and at most {} in all",
                                             lattice.columns, lattice.rows, max_lattice_nodes));
    }
    const Bounds bounds = lattice.pixel_bounds();
    if (!(bounds.west >= -180 && bounds.east <= 180 && bounds.south >= -75 && bounds.north <= 75)) {
        throw InputError("grid",
                         fmt::format("reaches lon {:.2f} to {:.2f} and lat {:.2f} to {:.2f}; it must stay within "
                                     "180 degrees of longitude and 75 of latitude",
                                     bounds.west, bounds.east, bounds.south, bounds.north));
    }
}

double interpolate(const Lattice& lattice, const Raster& raster, Location location) {
    const double column = std::clamp(lattice.column_of(location.lon), 0.0, lattice.columns - 1.0);
    const double row = std::clamp(lattice.row_of(location.lat), 0.0, lattice.rows - 1.0);
    const int left = std::min(static_cast<int>(column), lattice.columns - 2);
    const int top = std::min(static_cast<int>(row), lattice.rows - 2);
    const auto along = [&](int at_row) {
        const double west = raster[lattice.index(left, at_row)];
        return west + (column - left) * (raster[lattice.index(left + 1, at_row)] - west);
    };
    return along(top) + (row - top) * (along(top + 1) - along(top));
}

}  // namespace vshake
