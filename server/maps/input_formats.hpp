#pragma once

#include <stdexcept>

#include "core/base/json_fwd.hpp"

namespace vshake {

/// The format in which this release stores a version's inputs.
int current_input_format();
int format_of(const Json& stored);

/// Brings stored inputs of any earlier format to the current one, so that they still make the map that they made.
/// Throws std::runtime_error for a format from a newer release.
Json upgraded_inputs(Json stored);

}  // namespace vshake
