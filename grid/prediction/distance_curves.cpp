#include "grid/prediction/distance_curves.hpp"

#include "core/models/allen_2012.hpp"
#include "core/models/constantin_2021.hpp"
#include "core/models/manea_2021.hpp"
#include "core/models/sorensen_2010.hpp"
#include "core/models/vacareanu_2015.hpp"
#include "core/models/worden_2012.hpp"

namespace vshake {
namespace {

/// The larger horizontal is about 15 % above the geometric mean.
constexpr double log10_larger_horizontal = 0.06;
/// Sørensen's dI on the plains where the fore-arc records were made, which a fore-arc model already holds.
constexpr double fore_arc_pattern = 0.6;

double small_vrancea_curve(Quantity quantity, const SourceSize& size, double distance_km) {
    const auto of = [&](Quantity other) { return small_vrancea_curve(other, size, distance_km); };
    if (quantity == Quantity::intensity) {
        return (intensity_from_peak(SourceKind::small_vrancea, Quantity::pga, of(Quantity::pga)) +
                intensity_from_peak(SourceKind::small_vrancea, Quantity::pgv, of(Quantity::pgv))) /
               2;
    }
    if (quantity == Quantity::pgv) {
        // The public coefficients lack PGV. By a rule of thumb it is the spectral acceleration near 0.5 s over 20.
        return (of(Quantity::psa03) + of(Quantity::psa10)) / 2 - std::log10(20.0);
    }
    return manea_2021::log10_acceleration(quantity, size.magnitude, size.depth_km, distance_km) +
           log10_larger_horizontal;
}

double crustal_curve(Quantity quantity, const SourceSize& size, double distance_km) {
    const double intensity = size.has_rupture
                                 ? allen_2012::intensity_at_rupture_distance(size.magnitude, distance_km)
                                 : allen_2012::intensity_at_hypocentral_distance(size.magnitude, distance_km);
    if (quantity == Quantity::intensity) {
        return intensity;
    }
    return worden_2012::log10_from_intensity(
        quantity, intensity - worden_2012::magnitude_distance_term(quantity, size.magnitude, distance_km));
}

}  // namespace

double published_curve(SourceKind kind, Quantity quantity, const SourceSize& size, double distance_km) {
    if (kind == SourceKind::large_vrancea) {
        return vacareanu_2015::log10_acceleration(quantity, size.magnitude, size.depth_km, distance_km) +
               log10_larger_horizontal - fore_arc_pattern * spectral_regional_slope(quantity);
    }
    return kind == SourceKind::crustal ? crustal_curve(quantity, size, distance_km)
                                       : small_vrancea_curve(quantity, size, distance_km);
}

double spectral_regional_slope(Quantity quantity) {
    return 1 / worden_2012::strong_slope(quantity);
}

double regional_pattern(Location site) {
    return sorensen_2010::regional_correction(sorensen_2010::Form::epicentral, site);
}

double intensity_from_peak(SourceKind kind, Quantity peak, double log10_peak) {
    if (kind == SourceKind::crustal) {
        return worden_2012::intensity_from_log10(peak, log10_peak);
    }
    return (peak == Quantity::pga ? constantin_2021::pga : constantin_2021::pgv).intensity_from_log10_peak(log10_peak);
}

}  // namespace vshake
