#pragma once

// The peak-motion service of ORFEUS RRSM: one entry for each station, each repeating the origin.

#include "core/formats/document.hpp"
#include "core/formats/inputs.hpp"

namespace vshake {

bool is_rrsm_json(const Document& document);
Inputs read_rrsm_json(const Document& document);

}  // namespace vshake
