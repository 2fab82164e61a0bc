#pragma once

// What can be checked only beside the hypocentre: for Romania, both orders of a coordinate pair are legal.

#include <string>
#include <vector>

#include "core/domain/event.hpp"
#include "core/domain/observations.hpp"

namespace vshake {

/// Gives the event a rupture that came apart from it. Corners are taken as lon, lat or as lat, lon, whichever lies
/// nearer the epicentre; returns true for the second. Throws InputError, and leaves the event as it was, if the
/// rupture does not fit.
bool attach_rupture(Event& event, Rupture rupture);

/// True if a place is over 1,500 km from the epicentre, and within 1,000 km with lon and lat exchanged.
bool looks_swapped(Location location, Location epicentre);

/// A message for each kind of observation that has places which look swapped, naming the first few.
std::vector<std::string> check_coordinates(const Observations& observations, Location epicentre);

}  // namespace vshake
