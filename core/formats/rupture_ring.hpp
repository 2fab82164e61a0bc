#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "core/domain/rupture.hpp"

namespace vshake {

/// Makes a rupture of ShakeMap's rings. Each runs along the top edge of a segment and back along the bottom, from any
/// vertex. A ring whose last vertex misses its first gets a warning. Throws InputError.
Rupture rupture_from_rings(const std::vector<std::vector<DeepPoint>>& rings, std::string_view reference,
                           std::vector<std::string>& warnings);

}  // namespace vshake
