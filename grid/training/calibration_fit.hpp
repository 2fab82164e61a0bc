#pragma once

// Learns a Calibration from past earthquakes. docs/method.md has the model.

#include <optional>
#include <string>
#include <vector>

#include "grid/mapping/map_inputs.hpp"
#include "grid/prediction/calibration.hpp"

namespace vshake {

/// One station in one earthquake, set against the published models alone.
struct StationEvidence {
    std::string code;
    Location location;
    Predictors predictors{};
    ByQuantity<std::optional<double>> residual;  ///< absent where there is no value, or a gross outlier
    /// How far its peaks lie from what the other stations suggest; absent if it gave no usable value.
    std::optional<double> offset_log10;
};

/// It depends on no calibration, so one event's evidence can be left out of a fit with nothing leaking through.
struct EventEvidence {
    UtcTime time;
    std::optional<SourceKind> kind;  ///< absent if the event is too large, or too near a boundary, to teach terms
    std::string model;               ///< the id of that kind's model, from which the residuals are measured
    ByQuantity<FieldModel> models;
    ByQuantity<double> station_sigmas;
    std::vector<StationEvidence> stations;
};

/// Throws NotMappable.
EventEvidence evidence_of(MapInputs inputs);

/// Throws InputError past max_calibrated_stations.
Calibration calibrate(std::vector<EventEvidence> events);

}  // namespace vshake
