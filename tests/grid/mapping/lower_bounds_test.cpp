#include <algorithm>

#include "grid/mapping/map_fit.hpp"
#include "tests/support/checks.hpp"
#include "tests/support/samples.hpp"

namespace vshake {

TEST_CASE("a peak that is still growing can raise the map, but not lower it, and the map says that it may grow") {
    const Location town{26.1, 44.43};
    const auto fit_with = [&](double pga_cm_s2, PeakState state) {
        MapInputs inputs{test::vrancea_event()};
        inputs.observations.stations = {test::station_at("FOC", {27.18, 45.7}, 210, 22)};
        for (int i = 0; pga_cm_s2 > 0 && i < 5; ++i) {
            inputs.observations.stations.push_back(
                test::station_at("B" + std::to_string(i), {town.lon + 0.03 * i, town.lat}, pga_cm_s2, pga_cm_s2 / 9));
            inputs.observations.stations.back().peak_state = state;
        }
        return fit_map(inputs);
    };
    const auto at_town = [&](const MapFit& fit) { return fit.at(Quantity::intensity, town).value; };
    const double without = at_town(fit_with(0, PeakState::complete));
    CHECK(at_town(fit_with(25, PeakState::complete)) < without - 0.5);
    const MapFit early = fit_with(25, PeakState::growing);
    CHECK_NEAR(at_town(early), without, 1e-9);
    CHECK(std::ranges::count(early.warnings, "still_growing", &Warning::code) == 1);
    CHECK(at_town(fit_with(500, PeakState::at_least)) > without + 0.3);
}

}  // namespace vshake
