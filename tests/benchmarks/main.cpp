#include <fmt/core.h>

#include "core/formats/inputs.hpp"
#include "core/stopwatch.hpp"
#include "grid/map_fit.hpp"
#include "grid/parallel.hpp"
#include "grid/posterior_grid.hpp"
#include "tests/support/process.hpp"

int main() {
    using namespace vshake;
    reuse_freed_memory();
    const auto event = test::shared_path("cases/load/event.json");
    const auto stations = test::shared_path("cases/load/stations-150.csv");
    const double oracle_ms =
        1000 *
        std::stod(test::run({"env", "-u", "OPENBLAS_CORETYPE", "-u", "OPENBLAS_L2_SIZE", "OPENBLAS_NUM_THREADS=1",
                             test::shared_path("reference/reference_map.py"), event, stations, "--time"})
                      .output);
    const MapInputs inputs{read_inputs(test::read_shared(event)).events.at(0),
                           read_inputs(test::read_shared(stations)).observations};
    std::vector<double> times_ms;
    for (int run = 0; run < 9; ++run) {
        const Stopwatch stopwatch;
        evaluate_on(inputs.settings.grid, fit_map(inputs).posteriors.at(Quantity::intensity), 0.007);
        times_ms.push_back(stopwatch.elapsed().count());
    }
    std::ranges::sort(times_ms);
    fmt::print("Conditioning on 150 stations: {:.1f} ms; the oracle: {:.0f} ms; {:.0f} times as fast\n", times_ms[4],
               oracle_ms, oracle_ms / times_ms[4]);
}
