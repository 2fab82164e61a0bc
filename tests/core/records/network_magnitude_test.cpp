#include "core/records/network_magnitude.hpp"

#include "tests/support/checks.hpp"
#include "tests/support/samples.hpp"

namespace vshake {
namespace {

const Event unsized_event{"quake", {}, {{26.6, 45.7}, 150}};

/// At the epicentre, 150 km above the source, where 1 mm is ML 3.733.
std::vector<Station> stations_reading(const std::vector<double>& amplitudes_mm) {
    std::vector<Station> stations;
    for (const double amplitude_mm : amplitudes_mm) {
        stations.push_back(test::station_at(std::to_string(stations.size()), {26.6, 45.7}, {}, {}));
        stations.back().wood_anderson_mm = amplitude_mm;
    }
    return stations;
}

}  // namespace

TEST_CASE("the network magnitude is a median that leaves out outliers and faulty stations") {
    auto stations = stations_reading({0.5, 1, 2, 1e5, 30});
    stations.back().fault = "clipped";
    const NetworkMagnitude network = network_magnitude(unsized_event.hypocentre, stations).value();
    CHECK_NEAR(network.magnitude, 3.733, 0.001);
    CHECK_NEAR(network.spread.value(), 0.5587 * std::log10(2), 1e-6);
    CHECK(network.stations_used == 3);
    CHECK_CONTAINS(network.stations.back().left_out, "outlier");
}

TEST_CASE("an event takes the local magnitude only if it has none and lies within the calibration") {
    const auto stations = stations_reading({1});
    const Event sized = with_local_magnitude(unsized_event, stations).value();
    CHECK(sized.magnitude == 3.7);
    CHECK(sized.magnitude_type == "ML(vshake)");
    CHECK_FALSE(with_local_magnitude(sized, stations));
    CHECK_FALSE(with_local_magnitude(unsized_event, {test::station_at("A", {26, 45}, 10, 1)}));
    for (const DeepPoint elsewhere : {DeepPoint{{26.6, 45.7}, 59}, {{26.6, 45.7}, 151}, {{23, 45.7}, 100}}) {
        CHECK_FALSE(with_local_magnitude({"quake", {}, elsewhere}, stations));
    }
}

}  // namespace vshake
