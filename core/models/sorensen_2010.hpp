#pragma once

// MSK-64 intensity predicted for a Vrancea intermediate-depth earthquake.
//
// Sørensen, Stromeyer and Grünthal (2010), Soil Dynamics and Earthquake Engineering 30, 1268-1278, equations 3-5 and
// Tables 3-6:
//
//     I = c1 Mw + c2 log h + c3 + c4 log(D / h) + c5 (D - h) + c6 Mw dI(lon, lat)        D and h in km
//
// Departure: the amplitudes in the last row of Table 4 (rupture form) are damaged in the copy at hand. They are
// reconstructed from the legible digits and a least-squares match to the Joyner-Boore form. Table 8 supports the
// first and the last; the middle three are less sure, the third by about 0.4.

#include <string_view>

#include "core/domain/location.hpp"
#include "core/domain/source_geometry.hpp"

namespace vshake::sorensen_2010 {

enum class Form {
    epicentral,    ///< D = hypot(epicentral distance, h); h is the depth of the hypocentre
    joyner_boore,  ///< D = hypot(Joyner-Boore distance, h); h is the depth of the centre of the fault
    rupture,       ///< D = rupture distance; h is the depth of the top of the fault
};

inline constexpr Bounds fitted_region{.west = 20.5, .south = 41.7, .east = 30.7, .north = 48.4};

std::string_view name_of(Form form);

/// The form of that name. For "auto", it is the Joyner-Boore form if there is a rupture, and else the epicentral one.
Form form_named(std::string_view name, const SourceGeometry& source);

/// The h of the equation.
double depth_km(Form form, const SourceGeometry& source);

/// dI of equation 4, in intensity units at Mw 7.1.
double regional_correction(Form form, Location site);

/// Extrapolates freely: the caller checks the limits and says so. Throws InputError for NaN or h <= 0.
double intensity(Form form, double moment_magnitude, const SourceGeometry& source, Location site);

}  // namespace vshake::sorensen_2010
