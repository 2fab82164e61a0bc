#pragma once

// Synthetic earthquakes whose stations follow the prediction, for tests that then disturb them.

#include <string>
#include <vector>

#include "grid/mapping/map_fit.hpp"
#include "grid/training/calibration_fit.hpp"
#include "tests/support/samples.hpp"

namespace vshake::test {

inline MapInputs earthquake(double magnitude, double depth_km, Location epicentre = {26.6, 45.7}) {
    MapInputs inputs{vrancea_event()};
    inputs.event.magnitude = magnitude;
    inputs.event.hypocentre = {epicentre, depth_km};
    return inputs;
}

/// Adds RO.S0 to RO.S19, about 40 km apart, each reading what is predicted.
inline MapInputs with_stations(MapInputs inputs) {
    const Prediction prediction(inputs.event, inputs.settings);
    for (int i = 0; i < 20; ++i) {
        const auto [row, column] = std::div(i, 5);
        const Location place{25.5 + 0.5 * column, 44.5 + 0.4 * row};
        const auto predicted = [&](Quantity quantity) { return std::pow(10.0, prediction.at(quantity, place)); };
        Station station =
            station_at("RO.S" + std::to_string(i), place, predicted(Quantity::pga), predicted(Quantity::pgv));
        station.motion[Quantity::psa10] = predicted(Quantity::psa10);
        inputs.observations.stations.push_back(station);
    }
    return inputs;
}

inline void amplify(Station& station, double factor) {
    for (auto* value :
         {&station.motion[Quantity::pga], &station.motion[Quantity::pgv], &station.motion[Quantity::psa10]}) {
        *value = value->value() * factor;
    }
}

/// From `count` small events of each kind, in which RO.S7, at 26.5 E 44.9 N, reads `factor` times too high.
inline std::shared_ptr<const Calibration> calibration_with_loud_station(int count, double factor) {
    std::vector<EventEvidence> evidence;
    for (int i = 0; i < 2 * count; ++i) {
        MapInputs inputs = with_stations(earthquake(4.5, i % 2 == 0 ? 120 : 15));
        inputs.event.time += std::chrono::hours(i);
        amplify(inputs.observations.stations.at(7), factor);
        evidence.push_back(evidence_of(inputs));
    }
    return std::make_shared<Calibration>(calibrate(evidence));
}

inline constexpr Location loud_station{26.5, 44.9};

inline const Site& site_named(const MapFit& fit, const std::string& label) {
    return fit.sites.at(std::ranges::find(fit.sites, label, &Site::label) - fit.sites.begin());
}

/// The warnings of the weighing alone.
inline std::vector<Warning> doubts_about(const MapInputs& inputs) {
    return fit_quantities(inputs, core_quantities).warnings;
}

inline bool warns_of(const MapInputs& inputs, const std::string& code) {
    return std::ranges::count(fit_map(inputs).warnings, code, &Warning::code) == 1;
}

}  // namespace vshake::test
