#pragma once

#include <vector>

#include "grid/map_fit.hpp"

namespace vshake {

/// Turns each observation into readings beside the prediction, and rejects those that are faulty in themselves.
std::vector<Site> sites_of(const MapInputs& inputs, const Prediction& prediction);

}  // namespace vshake
