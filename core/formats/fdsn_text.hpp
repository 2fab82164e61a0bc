#pragma once

// The text format of FDSN event services: a header line, then one event a line, apart by bars.
// It is read as any table is, so that a copy saved from a spreadsheet works too.

#include "core/formats/document.hpp"
#include "core/formats/inputs.hpp"

namespace vshake {

bool is_fdsn_text(const Document& document);
Inputs read_fdsn_text(const Document& document);

}  // namespace vshake
