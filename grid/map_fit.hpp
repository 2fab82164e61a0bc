#pragma once

// The map as a statistical model: observations screened and conditioned on, with no grid yet.

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "grid/map_inputs.hpp"
#include "grid/posterior.hpp"
#include "grid/prediction.hpp"

namespace vshake {

/// Why a reading is left out. Programs and translations go by the code, which never changes.
struct Rejection {
    std::string code;
    std::string reason;
};

/// One quantity at one site, in field units: intensity, or log10 of a peak.
struct Reading {
    double observed = 0;
    double predicted = 0;
    double sigma = 0;
    std::optional<Rejection> rejection;
    std::optional<LeaveOneOut> leave_one_out;  ///< absent if it was rejected before conditioning

    double residual() const { return observed - predicted; }
};

/// A station or a report, as the map saw it.
struct Site {
    std::optional<Station> station;
    std::optional<Report> report;
    Location location;
    SourceDistances distances;
    std::map<Quantity, Reading> readings;

    /// The station's code or the report's place.
    const std::string& label() const { return station ? station->code : report->place; }
    /// Whether it shaped the intensity map.
    bool is_used() const;
};

struct MapFit {
    MapInputs inputs;
    Prediction prediction;
    std::vector<Site> sites;
    std::map<Quantity, Posterior> posteriors;
    std::vector<Warning> warnings;

    /// The exact map at one place, in field units, not held to 1..12.
    Estimate at(Quantity quantity, Location location) const;
};

/// Throws NotMappable.
MapFit fit_map(MapInputs inputs);

}  // namespace vshake
