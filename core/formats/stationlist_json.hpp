#pragma once

// ShakeMap's stationlist.json. Values come from the channels; its summaries and predictions are not read.

#include "core/formats/document.hpp"
#include "core/formats/inputs.hpp"

namespace vshake {

bool is_stationlist_json(const Document& document);
Inputs read_stationlist_json(const Document& document);

}  // namespace vshake
