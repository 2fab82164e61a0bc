#pragma once

#include <vector>

#include "core/base/json_fwd.hpp"
#include "grid/impact/region.hpp"
#include "grid/mapping/map_inputs.hpp"

namespace vshake {

/// Puts each kind of fault into the events' stations, in at least 1,000 maps in all, and compares each with the map
/// from the sound stations. Gives a row for each kind. The same events give the same rows. Throws InputError if no
/// event has a magnitude and three stations.
Json fault_trial(const std::vector<MapInputs>& events, const std::vector<Place>& places);

}  // namespace vshake
