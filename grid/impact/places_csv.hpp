#pragma once

#include <string_view>
#include <vector>

#include "grid/impact/region.hpp"

namespace vshake {

/// Reads the columns name, country, county, lon, lat and population. A bad row would silently lose people, so it
/// throws InputError, naming the row.
std::vector<Place> read_places(std::string_view bytes);

}  // namespace vshake
