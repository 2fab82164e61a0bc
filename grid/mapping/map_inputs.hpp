#pragma once

#include <map>
#include <set>
#include <string>

#include "core/base/json_fwd.hpp"
#include "core/domain/event.hpp"
#include "core/domain/observations.hpp"
#include "grid/impact/checks.hpp"
#include "grid/prediction/map_settings.hpp"

namespace vshake {

/// A map is a pure function of these.
struct MapInputs {
    Event event;
    Observations observations;
    MapSettings settings;
    std::map<std::string, std::string> excluded_stations;  ///< by an operator: station code to reason
    MapStatus status = MapStatus::automatic;
    std::set<std::string> forced_stations;  ///< by an operator: used however far they lie from the others
    std::vector<Check> checks;
};

/// Gives an event with no magnitude the ML of its stations, where that applies.
void supply_missing_magnitude(MapInputs& inputs);

Json to_json(const MapSettings& settings);

/// Writes the inputs and reads them back, all but the contents of the calibration and of the site raster.
Json to_json(const MapInputs& inputs);
MapInputs map_inputs_from_json(const Json& json);

}  // namespace vshake
