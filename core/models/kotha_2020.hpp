#pragma once

// Ground motion predicted for an earthquake in Europe's crust.
//
// Kotha, Weatherill, Bindi and Cotton (2020), the crustal model of the European hazard model ESHM20, with the revised
// coefficients of the OpenQuake engine. Fitted for about Mw 3-7.4, depths to 40 km and distances to 545 km, on the
// network's average ground.
//
// Departures: the paper's depth term steps at 10 and 20 km, and here it rises over the 5 km below each, so that a
// revised depth never makes the map jump. With no rupture, the distance is estimated from the epicentral one.

#include "core/domain/quantity.hpp"

namespace vshake::kotha_2020 {

/// log10 of the horizontals' median (RotD50), in cm/s2 or cm/s. Extrapolates freely. Throws InputError for NaN, and
/// std::out_of_range for intensity.
double log10_motion(Quantity quantity, double moment_magnitude, double depth_km, double joyner_boore_km);

}  // namespace vshake::kotha_2020
