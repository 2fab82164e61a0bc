#pragma once

// Earthquakes as GeoJSON: USGS feeds and detail files, and EMSC's FDSN replies and websocket messages.

#include "core/formats/document.hpp"
#include "core/formats/inputs.hpp"

namespace vshake {

bool is_origins_geojson(const Document& document);
Inputs read_origins_geojson(const Document& document);

}  // namespace vshake
