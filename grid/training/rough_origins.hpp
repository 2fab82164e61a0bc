#pragma once

#include <vector>

#include "grid/training/validation.hpp"

namespace vshake {

/// Scores each event again with its origin spoilt as a first one may be: the magnitude too low or too high, the depth
/// a placeholder, or both. Any rupture is left out, since none is known that early. Throws NotMappable.
///
/// Gives a list with an entry for each kind of source and each spoilt origin: {"source", "magnitude_error",
/// "magnitude_type", "depth_km", "events", "figures"}. A null type or depth is the event's own.
Json rough_origin_trial(const std::vector<MapInputs>& events);

}  // namespace vshake
