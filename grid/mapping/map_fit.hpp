#pragma once

// The map as a statistical model: observations screened and conditioned on, with no grid yet.

#include <map>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "grid/mapping/map_inputs.hpp"
#include "grid/numerics/posterior.hpp"
#include "grid/prediction/prediction.hpp"

namespace vshake {

/// Why a reading is left out. Programs and translations go by the code, which never changes.
struct Rejection {
    std::string code;
    std::string reason;
};

/// One quantity at one site, in field units: intensity, or log10 of a motion.
struct Reading {
    double observed = 0;
    double predicted = 0;
    double sigma = 0;
    std::optional<Rejection> rejection;
    std::optional<LeaveOneOut> leave_one_out;  ///< absent if it was rejected before conditioning

    double site_term = 0;  ///< the part of `predicted` that the station's past records and its ground give
    // How far above the prediction it would lie if the prediction were true, and its parts in the errors that
    // biased observations share, and far ones.
    double expected_bias = 0;
    double bias_sigma = 0;
    double far_sigma = 0;
    double weight = 1;         ///< how far it is believed, from 0 to 1
    double sender_weight = 1;  ///< and the level of its sender's stations as a whole
    bool is_inferred = false;  ///< a spectral acceleration that the station lacks, inferred from one of its peaks

    double residual() const { return observed - predicted; }
    /// What the map is conditioned on.
    double departure() const { return residual() - expected_bias; }
};

/// The reports of one neighbourhood, which count as one observation.
struct PoolMembership {
    std::size_t number = 0;  ///< from 1
    std::size_t size = 0;
};

/// A station or a report, as the map saw it.
struct Site {
    /// Null for a report. It is held apart, since room for it would double the size of every report's site.
    std::shared_ptr<const Station> station;
    std::optional<Report> report;
    Location location;
    SourceDistances distances;
    std::map<Quantity, Reading> readings;
    std::optional<Rejection> rejection;  ///< of the site as a whole; each of its readings has it too
    std::optional<PoolMembership> pool;
    bool is_forced = false;
    std::optional<DamageLevel> finding;  ///< of a field check, which is then the `report`

    /// The station's code or the report's place.
    const std::string& label() const { return station ? station->code : report->place; }
    /// Whether it is made of answers that anyone may have sent.
    bool is_public() const;
    /// Whether it shaped the intensity map.
    bool is_used() const;
    std::optional<Rejection> why_not_used() const;
};

struct MapFit {
    MapInputs inputs;
    Prediction prediction;
    std::vector<Site> sites;
    std::map<Quantity, Posterior> posteriors;
    /// What teams' findings add to the intensity. Absent if there are none.
    std::optional<Posterior> findings_shift;
    /// What the public's answers add to the intensity, before it is held to its bound. Absent if there are none.
    std::optional<Posterior> public_shift;
    std::vector<Warning> warnings;
    std::optional<double> pool_size_km;  ///< if reports were pooled

    /// The exact map at one place, in field units, not held to 1..12.
    Estimate at(Quantity quantity, Location location) const;
};

/// Throws NotMappable.
MapFit fit_map(MapInputs inputs);

/// Fits any set of quantities. Of the warnings, it raises only the weighing's.
MapFit fit_quantities(MapInputs inputs, std::span<const Quantity> quantities);

}  // namespace vshake
