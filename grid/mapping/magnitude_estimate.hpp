#pragma once

#include "grid/mapping/map_inputs.hpp"
#include "grid/prediction/prediction.hpp"

namespace vshake {

/// For an event with no magnitude, finds the one that leaves half the observations above the prediction and half
/// below: of the peaks, or failing those of the reports. Throws NotMappable if there are neither.
MappedSource source_from_observations(const MapInputs& inputs);

}  // namespace vshake
