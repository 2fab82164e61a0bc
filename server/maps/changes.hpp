#pragma once

#include <optional>

#include "core/base/json_fwd.hpp"
#include "grid/mapping/map_inputs.hpp"

namespace vshake {

/// What differs from the previous version's inputs, as a list of phrases such as "3 stations added".
Json describe_changes(const std::optional<MapInputs>& before, const MapInputs& after);

}  // namespace vshake
