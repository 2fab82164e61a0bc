#pragma once

// ShakeMap's event.xml (3.5 and 4) and *_dat.xml. One file may hold both an origin and station lists.

#include "core/formats/document.hpp"
#include "core/formats/inputs.hpp"

namespace vshake {

bool is_shakemap_xml(const Document& document);
Inputs read_shakemap_xml(const Document& document);

}  // namespace vshake
