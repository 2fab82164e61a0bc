#pragma once

// Intensity predicted for an earthquake in active crust.
//
// Allen, Wald and Worden (2012), Journal of Seismology 16, 409-433, with the coefficients of the OpenQuake engine.
// It has no site term. Departure: its Modified Mercalli degrees are read as MSK-64.

namespace vshake::allen_2012 {

/// Each extrapolates freely, and throws InputError for NaN.
double intensity_at_hypocentral_distance(double moment_magnitude, double distance_km);
double intensity_at_rupture_distance(double moment_magnitude, double distance_km);

}  // namespace vshake::allen_2012
