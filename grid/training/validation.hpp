#pragma once

// How well maps foretell observations that they were not given.

#include <map>
#include <string>
#include <vector>

#include "grid/mapping/error_tally.hpp"
#include "grid/mapping/map_inputs.hpp"

namespace vshake {

/// Station values that screening drops as outliers are scored like the rest. Those that are faulty in themselves are
/// not.
enum class Trial {
    prediction,     ///< each station against the origin alone
    leave_one_out,  ///< each station against all the other stations
    withheld,       ///< a third of the stations against the map made from the rest, and its sigma
    new_site,       ///< the same, with their places left out of the calibration too; only when cross-validating
    plain_kriging,  ///< the same thirds, from Sørensen's equation with no calibration and no screening: the baseline
    reports_from_origin,    ///< each report against the origin alone
    reports_from_stations,  ///< each report against the map made from the stations
};

std::string_view name_of(Trial trial);

using Tallies = std::map<std::pair<Quantity, Trial>, ErrorTally>;

/// {quantity: {trial: figures}}
Json figures_of(const Tallies& tallies);

struct EventValidation {
    Event event;
    SourceKind kind = SourceKind::crustal;
    bool is_in_calibration = false;  ///< if so, its figures flatter the map
    Tallies tallies;
};

/// With `cross_validate`, each event is scored with a calibration fitted to all the others, in place of the settings'.
/// Throws NotMappable.
std::vector<EventValidation> validate_events(const std::vector<MapInputs>& events, bool cross_validate);

/// {"summary": {source: {quantity: {trial: figures}}}, "events": [...]}
Json to_json(const std::vector<EventValidation>& events);

}  // namespace vshake
