#pragma once

#include "grid/mapping/map_inputs.hpp"
#include "grid/prediction/prediction.hpp"

namespace vshake {

/// The event's prediction. With no magnitude, it takes the one that leaves half the observations above it and half
/// below: of the peaks, or failing those of the reports. Throws NotMappable.
Prediction prediction_for(const MapInputs& inputs);

}  // namespace vshake
