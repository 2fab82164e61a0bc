#pragma once

#include <optional>

#include "core/json_fwd.hpp"
#include "grid/map_inputs.hpp"

namespace vshake {

/// What differs from the previous version's inputs, as a list of phrases such as "3 stations added".
Json describe_changes(const std::optional<MapInputs>& before, const MapInputs& after);

}  // namespace vshake
