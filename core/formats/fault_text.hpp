#pragma once

// ShakeMap's *_fault.txt. The file does not tell the order of its coordinates; attach_rupture() settles that.

#include "core/formats/document.hpp"
#include "core/formats/inputs.hpp"

namespace vshake {

bool is_fault_text(const Document& document);
Inputs read_fault_text(const Document& document);

}  // namespace vshake
