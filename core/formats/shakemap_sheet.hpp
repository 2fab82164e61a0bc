#pragma once

// ShakeMap's spreadsheet of peaks. Its first header row names each channel once, and the second names the quantities
// under it, which are in %g and cm/s.

#include "core/formats/document.hpp"
#include "core/formats/inputs.hpp"

namespace vshake {

bool is_shakemap_sheet(const Document& document);
Inputs read_shakemap_sheet(const Document& document);

}  // namespace vshake
