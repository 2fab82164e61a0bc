#pragma once

// Ground motion to intensity and back, for crustal earthquakes.
//
// Worden, Gerstenberger, Rhoades and Wald (2012), BSSA 102, 204-221, with the coefficients and the extension below
// intensity 2 of USGS ShakeMap. Motion is the larger horizontal, in cm/s2 or cm/s, from Californian records.
//
// Departures: the three lines switch where they cross, not at the rounded break points, so the result is continuous
// and reversible. It is not held to 1..10, so that a dead channel stands out. Degrees are read as MSK-64.

#include "core/domain/quantity.hpp"

namespace vshake::worden_2012 {

// Each throws std::out_of_range for Quantity::intensity.

double intensity_from_log10(Quantity motion, double log10_motion);
double log10_from_intensity(Quantity motion, double intensity);

/// The optional term, which adds to the intensity that a motion gives. Throws InputError for NaN.
double magnitude_distance_term(Quantity motion, double moment_magnitude, double distance_km);

/// Degrees for each factor of ten, in strong shaking.
double strong_slope(Quantity motion);

}  // namespace vshake::worden_2012
