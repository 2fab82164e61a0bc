#include "grid/products/common/isolines.hpp"

#include <gdal_alg.h>
#include <ogr_geometry.h>

#include <memory>

#include "core/base/json.hpp"
#include "grid/mapping/shake_map.hpp"
#include "grid/numerics/gdal_support.hpp"

namespace vshake {
namespace {

constexpr double level_step = 0.5;
constexpr double simplify_pixels = 0.05;

struct Tracing {
    const Lattice& lattice;
    Isolines isolines;
};

CPLErr keep_line(double level, int count, double* x, double* y, void* context) {
    auto& tracing = *static_cast<Tracing*>(context);
    OGRLineString traced;
    traced.setPoints(count, x, y);
    const OGRGeometryUniquePtr simplified(traced.Simplify(simplify_pixels));
    if (simplified == nullptr || wkbFlatten(simplified->getGeometryType()) != wkbLineString) {
        return CE_None;
    }
    Line line;
    for (const auto& point : *simplified->toLineString()) {
        const Location location = pixel_to_location(tracing.lattice, point.getX(), point.getY());
        if (line.empty() || line.back() != location) {
            line.push_back(location);
        }
    }
    // A ring thinner than the simplification has collapsed.
    if (line.size() >= 4 || (line.size() >= 2 && line.front() != line.back())) {
        tracing.isolines[std::round(level / level_step) * level_step].push_back(std::move(line));
    }
    return CE_None;
}

}  // namespace

Location pixel_to_location(const Lattice& lattice, double x, double y) {
    const Location exact = lattice.location(x - 0.5, y - 0.5);
    return {rounded(exact.lon, 6), rounded(exact.lat, 6)};
}

Isolines trace_isolines(const Lattice& lattice, const Raster& intensity) {
    start_gdal();
    Tracing tracing{lattice, {}};
    // Levels sit halfway between two values that the raster can hold, so that no line runs through a node.
    std::unique_ptr<void, decltype(&GDAL_CG_Destroy)> generator(
        GDAL_CG_Create(lattice.columns, lattice.rows, FALSE, 0, level_step, -raster_resolution / 2, keep_line,
                       &tracing),
        GDAL_CG_Destroy);
    std::vector<double> scanline(lattice.columns);
    for (int row = 0; row < lattice.rows; ++row) {
        std::copy_n(&intensity[lattice.index(0, row)], lattice.columns, scanline.begin());
        require_gdal(GDAL_CG_FeedLine(generator.get(), scanline.data()) == CE_None, "trace contours");
    }
    generator.reset();  // delivers the lines still open
    return std::move(tracing.isolines);
}

}  // namespace vshake
