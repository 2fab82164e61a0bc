#pragma once

#include <vector>

#include "grid/map_inputs.hpp"
#include "grid/prediction.hpp"

namespace vshake {

/// A `unit_suspect` warning for each source whose PGA or PGV, as a whole, lies about a factor of 9.81, 100 or 981 from
/// the prediction. It does no conditioning, and is empty for an event that gets no map.
std::vector<Warning> unit_warnings(const MapInputs& inputs);
std::vector<Warning> unit_warnings(const MapInputs& inputs, const Prediction& prediction);

}  // namespace vshake
