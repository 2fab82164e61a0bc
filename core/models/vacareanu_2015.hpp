#pragma once

// Peak and spectral acceleration predicted for a large Vrancea intermediate-depth earthquake.
//
// Văcăreanu, Radulian, Iancovici, Pavel and Neagu (2015), Journal of Earthquake Engineering 19, 535-562, with the
// coefficients of public OpenQuake forks, for which no verification table is at hand. Fitted for about Mw 5-8,
// depths of 60-200 km and epicentral distances to 300 km.
//
// Departure: only the fore-arc, on the paper's average ground.

#include "core/domain/quantity.hpp"

namespace vshake::vacareanu_2015 {

/// log10 of the horizontals' geometric mean, in cm/s2. Extrapolates freely. Throws InputError for NaN, and
/// std::out_of_range for intensity and PGV.
double log10_acceleration(Quantity quantity, double moment_magnitude, double depth_km, double hypocentral_km);

}  // namespace vshake::vacareanu_2015
