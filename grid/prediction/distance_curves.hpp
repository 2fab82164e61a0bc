#pragma once

// The published models as curves of distance, in field units: intensity, or log10 of the larger horizontal.

#include "core/domain/quantity.hpp"
#include "grid/prediction/map_settings.hpp"

namespace vshake {

struct SourceSize {
    double magnitude = 0;
    double depth_km = 0;
    bool has_rupture = false;
};

/// The distance is to the rupture for a crustal source, and hypocentral otherwise. For large Vrancea earthquakes only
/// the spectral accelerations are such curves; the other quantities come from Sørensen's equation.
double published_curve(SourceKind kind, Quantity quantity, const SourceSize& size, double distance_km);

/// A large Vrancea earthquake's spectral acceleration adds this many times Sørensen's regional correction.
double spectral_regional_slope(Quantity quantity);

/// Sørensen's dI, which is low behind the Carpathian arc and high in front of it.
double regional_pattern(Location site);

/// A recorded peak as an intensity, by the relation for that kind of source.
double intensity_from_peak(SourceKind kind, Quantity peak, double log10_peak);

}  // namespace vshake
