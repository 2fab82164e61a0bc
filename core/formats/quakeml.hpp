#pragma once

// QuakeML 1.0 to 1.2: the preferred origin and magnitude of each event.

#include "core/formats/document.hpp"
#include "core/formats/inputs.hpp"

namespace vshake {

bool is_quakeml(const Document& document);
Inputs read_quakeml(const Document& document);

}  // namespace vshake
