#pragma once

#include <vector>

#include "grid/mapping/map_inputs.hpp"
#include "grid/prediction/prediction.hpp"

namespace vshake {

/// Raises `unit_suspect` if the PGA or PGV of a whole source lies about a factor of 9.81, 100 or 981 from the
/// prediction. It does no conditioning, and is empty for an event that gets no map.
std::vector<Warning> unit_warnings(const MapInputs& inputs);
std::vector<Warning> unit_warnings(const MapInputs& inputs, const Prediction& prediction);

}  // namespace vshake
