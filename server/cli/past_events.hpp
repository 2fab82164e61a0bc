#pragma once

#include <string>
#include <vector>

#include "grid/mapping/map_inputs.hpp"

namespace vshake {

inline constexpr std::size_t max_past_events = 2000;

/// Reads each folder as one event, or else the folders within it, three levels down. Returns those that can be mapped,
/// in order of time, and tells standard error of the others. Throws InputError if there is none, or too many.
std::vector<MapInputs> load_past_events(const std::vector<std::string>& folders, const MapSettings& settings);

}  // namespace vshake
