#pragma once

// Ground motion predicted for a Vrancea intermediate-depth earthquake.
//
// Manea, Cioflan and Danciu (2021), Earthquake Spectra, doi:10.1177/87552930211032985, with the coefficients that
// the authors gave to the OpenQuake engine. Fitted for Mw 4.0-7.4, depths over 70 km and distances under 500 km.
//
// Departure: only the fore-arc, on ground of class B with a fundamental frequency of 15 Hz. No open outline of the
// paper's three zones, and no map of that frequency, is at hand.

#include "core/domain/quantity.hpp"

namespace vshake::manea_2021 {

/// log10 of the horizontals' geometric mean, in cm/s2. Extrapolates freely. Throws InputError for NaN, and
/// std::out_of_range for intensity and PGV, which the public coefficients lack.
double log10_acceleration(Quantity quantity, double moment_magnitude, double depth_km, double hypocentral_km);

}  // namespace vshake::manea_2021
