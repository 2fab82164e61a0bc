#pragma once

#include "core/formats/document.hpp"
#include "core/formats/inputs.hpp"

namespace vshake {

bool is_observations_csv(const Document& document);
Inputs read_observations_csv(const Document& document);

}  // namespace vshake
