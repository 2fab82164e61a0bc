#pragma once

#include <string_view>

namespace vshake {

enum class Axis { lon, lat };

/// Reads a longitude or a latitude as people write it: 45.4931, 45,4931°, 45°29'35"N, N 45 29.583 or 45:29:35. South
/// and west are negative. Throws InputError for "lon" or "lat"; the range is not checked.
double degrees_of(Axis axis, std::string_view text);

}  // namespace vshake
