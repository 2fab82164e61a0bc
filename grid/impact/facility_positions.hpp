#pragma once

#include <string>
#include <vector>

#include "grid/impact/facilities.hpp"
#include "grid/impact/region.hpp"

namespace vshake {

/// Names the facilities that lie off the map, and so never get a value, and those far from the county that their row
/// names. There is a message for each kind of mistake. Nothing is moved.
std::vector<std::string> check_positions(const std::vector<Facility>& facilities, const Bounds& map,
                                         const Region& region);

}  // namespace vshake
