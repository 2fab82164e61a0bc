#pragma once

#include <vector>

#include "core/models/vrancea_duration_2023.hpp"
#include "core/warning.hpp"
#include "grid/map_inputs.hpp"

namespace vshake {

struct DurationField {
    Field field;  ///< the median in seconds, and sigma in ln units
    std::vector<Warning> warnings;
};

/// The duration model, conditioned on the stations' recorded durations. Throws NotMappable.
DurationField duration_field(const MapInputs& inputs, SignificantDuration which);

}  // namespace vshake
