#pragma once

// ShakeMap's rupture.json. The origin that a finished map copies into its metadata is not read.

#include "core/formats/document.hpp"
#include "core/formats/inputs.hpp"

namespace vshake {

bool is_rupture_json(const Document& document);
Inputs read_rupture_json(const Document& document);

}  // namespace vshake
