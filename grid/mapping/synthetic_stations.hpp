#pragma once

#include <cstdint>
#include <vector>

#include "grid/impact/region.hpp"
#include "grid/mapping/map_inputs.hpp"

namespace vshake {

/// Invented stations for an exercise, at the region's larger towns: the prediction with a random scatter. Each has
/// the time at which a network would send its peaks. The same seed gives the same stations.
std::vector<Station> synthetic_stations(const Event& event, const MapSettings& settings, const Region& region,
                                        std::uint32_t seed);

}  // namespace vshake
