#pragma once

#include <string>

#include "core/base/json_fwd.hpp"
#include "grid/mapping/map_fit.hpp"

namespace vshake {

/// A few lines for a terminal: the event, the highest intensity, what was left out, and the warnings.
std::string summarise(const MapFit& fit, const Json& info);

}  // namespace vshake
