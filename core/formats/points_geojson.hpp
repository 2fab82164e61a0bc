#pragma once

// Observations as GeoJSON Points, whose properties are named like the columns of a CSV file.

#include "core/formats/document.hpp"
#include "core/formats/inputs.hpp"

namespace vshake {

bool is_points_geojson(const Document& document);
Inputs read_points_geojson(const Document& document);

}  // namespace vshake
