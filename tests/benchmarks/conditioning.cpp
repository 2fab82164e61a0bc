#include <fmt/core.h>

#include "core/base/stopwatch.hpp"
#include "core/formats/inputs.hpp"
#include "grid/mapping/map_fit.hpp"
#include "grid/mapping/shake_map.hpp"
#include "grid/numerics/posterior_grid.hpp"
#include "tests/baseline/plain_posterior.hpp"
#include "tests/benchmarks/workload.hpp"

namespace vshake::benchmark {
namespace {

const MapSettings default_settings;

std::vector<Sample> intensity_samples(int station_count) {
    std::vector<Sample> samples;
    for (const auto& site :
         fit_map({test::vrancea_event(), read_inputs(stations_csv(station_count)).observations}).sites) {
        const Reading& reading = site.readings.at(Quantity::intensity);
        samples.push_back({site.location, reading.residual(), reading.sigma, true});
    }
    return samples;
}

struct PlainRun {
    Lattice lattice;  ///< the part of the default grid that was computed
    int first_row = 0;
    std::vector<Estimate> nodes;
    double whole_grid_ms = 0;
};

const PlainRun& plain_run(int station_count) {
    static std::map<int, PlainRun> runs;
    if (!runs.contains(station_count)) {
        const auto samples = intensity_samples(station_count);
        const auto solve = [&](const Lattice& lattice) {
            return test::plain_posterior(default_settings.intensity.model, samples, default_settings.outlier_score,
                                         lattice);
        };
        PlainRun& run = runs[station_count];
        if (station_count > 150) {
            run.first_row = 380;
            run.lattice.north_lat = run.lattice.location(0, run.first_row).lat;
            run.lattice.rows = 40;
        }
        Stopwatch stopwatch;
        solve({20.5, 48.4, 30, 2, 2});
        const double screening_ms = stopwatch.lap().count();
        run.nodes = solve(run.lattice).nodes;
        run.whole_grid_ms = screening_ms + (stopwatch.lap().count() - screening_ms) * Lattice().rows / run.lattice.rows;
        fmt::print("The plain float64 calculation, for {} stations: {:.0f} ms\n", station_count, run.whole_grid_ms);
    }
    return runs.at(station_count);
}

}  // namespace

double plain_baseline_ms(int station_count) {
    return plain_run(station_count).whole_grid_ms;
}

void measure_conditioning() {
    for (const auto& [count, target] : {std::pair(150, 25), std::pair(1500, 40)}) {
        const auto samples = intensity_samples(count);
        const double baseline = baseline_ms(count);
        const PlainRun& plain = plain_run(count);
        Field field;
        const double time_ms = median_ms(count > 150 ? 7 : 31, [&](int) {
            field = evaluate_on(Lattice(),
                                Posterior(default_settings.intensity.model, samples, default_settings.outlier_score),
                                {conditioning_tolerance});
        });
        report(fmt::format("Conditioning on {} stations", count),
               fmt::format("{:.1f} ms, B/{:.0f}", time_ms, baseline / time_ms), fmt::format("B/{}", target),
               time_ms <= baseline / target);
        for (Raster* raster : {&field.value, &field.sigma}) {
            raster->erase(raster->begin(), raster->begin() + plain.first_row * plain.lattice.columns);
        }
        const Estimate error = test::largest_error(field, plain.nodes);
        report(fmt::format("  largest error, over {} nodes", plain.nodes.size()),
               fmt::format("{:.4f} in the mean, {:.4f} in sigma", error.value, error.sigma), "0.01",
               std::max(error.value, error.sigma) <= 0.01);
    }
}

}  // namespace vshake::benchmark
