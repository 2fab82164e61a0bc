#pragma once

#include <string>

#include "core/parameter.hpp"
#include "core/quantity.hpp"
#include "grid/lattice.hpp"
#include "grid/posterior.hpp"

namespace vshake {

/// In intensity units for intensity, and log10 units for peaks.
struct FieldSettings {
    FieldModel model;
    double tau_extrapolated = 0;  ///< replaces tau outside the prediction's magnitude or depth range
    double station_sigma = 0;
};

/// Everything besides the event and its observations that decides a map. config/vshake.toml explains each value.
struct MapSettings {
    Lattice grid;

    Bounds vrancea{25.8, 45.1, 27.3, 46.2};
    double vrancea_min_depth_km = 60;
    double vrancea_max_depth_km = 220;
    std::string sorensen_form = "auto";

    FieldSettings intensity{{0.5, 0.55, 150, 0.3, 0.5}, 1.2, 0.7};
    FieldSettings pga{{0.3, 0.28, 60, 0.18, 0}, 0.6, 0.18};
    FieldSettings pgv = pga;
    double report_sigma = 0.4;
    double min_report_sigma = 0.1;

    double outlier_score = 3;
    double max_peak_disagreement = 2.5;
    double max_observation_distance_km = 1000;

    const FieldSettings& field(Quantity quantity) const;
};

Parameters parameters_of(MapSettings& settings);

/// Checks what no single parameter can. Throws InputError.
void validate(const MapSettings& settings);

}  // namespace vshake
