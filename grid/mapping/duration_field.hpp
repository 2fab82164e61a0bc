#pragma once

#include <vector>

#include "core/domain/warning.hpp"
#include "core/models/vrancea_duration_2023.hpp"
#include "grid/mapping/map_inputs.hpp"

namespace vshake {

struct DurationField {
    Field field;  ///< the median in seconds, and sigma in ln units
    std::vector<Warning> warnings;
};

/// The duration model, conditioned on the stations' recorded durations. Throws NotMappable.
DurationField duration_field(const MapInputs& inputs, SignificantDuration which);

}  // namespace vshake
