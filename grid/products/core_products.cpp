#include "grid/products/core_products.hpp"

#include "core/base/json.hpp"
#include "grid/numerics/parallel.hpp"
#include "grid/products/contours_geojson.hpp"
#include "grid/products/info_json.hpp"
#include "grid/products/stations_geojson.hpp"
#include "grid/products/zones_geojson.hpp"

namespace vshake {

Json make_core_products(const ShakeMap& map, int version, UtcTime created, const ProductSink& sink,
                        GeotiffWriter write_geotiff, std::string_view software) {
    const Stopwatch stopwatch;
    const MapLabel label{map.event(), version, created, map.fit.warnings, map.fit.inputs.status, std::string(software)};
    // With many reports this is by far the largest file, so it goes first, to be written while the rest are made.
    sink("stations.geojson", make_stations_geojson(map.fit, label));
    std::vector<std::function<void()>> tasks;
    tasks.emplace_back([&] {
        const Raster& intensity = map.fields.at(Quantity::intensity).value;
        const Isolines isolines = trace_isolines(map.lattice(), intensity);
        sink("contours.geojson", make_contours_geojson(isolines, label));
        sink("zones.geojson", make_zones_geojson(map.lattice(), intensity, isolines, label));
    });
    for (const auto quantity : core_quantities) {
        tasks.emplace_back([&, quantity] {
            const QuantityInfo info = info_of(quantity);
            sink(std::string(info.name) + ".tif", write_geotiff(map.lattice(), map.fields.at(quantity), info, label));
        });
    }
    Json info;
    tasks.emplace_back([&] { info = make_info(map, label); });
    parallel_for(tasks.size(), [&](std::size_t task) { tasks[task](); });

    info["timings_ms"] = timings_of(map, stopwatch.elapsed());
    sink("info.json", to_text(info, 2));
    return info;
}

}  // namespace vshake
