#pragma once

#include <algorithm>
#include <limits>
#include <optional>
#include <string_view>
#include <vector>

#include "core/domain/quantity.hpp"
#include "core/domain/source_geometry.hpp"

namespace vshake {

/// The earthquake, as a model is given it.
struct ModelSource {
    double moment_magnitude = 0;
    const SourceGeometry& geometry;
    std::string_view form;  ///< which form the settings ask for, where a model has several; or "auto"

    double depth_km() const { return geometry.hypocentre_depth_km(); }
};

/// The place at which a model is asked.
struct ModelSite {
    double distance_km = 0;  ///< the distance that the model declares
    Location location;       ///< given only to a model that declares `varies_by_place`
};

/// With a point source, all three are measured from the hypocentre or from the point above it.
enum class DistanceMeasure { hypocentral, rupture, joyner_boore };

enum class HorizontalComponent { larger, geometric_mean };

struct Range {
    double min = 0;
    double max = std::numeric_limits<double>::infinity();

    /// How far the value lies outside the range; 0 inside it.
    double excess(double value) const { return std::max({min - value, value - max, 0.0}); }
};

/// Which of its equations a model takes for one earthquake.
struct ModelForm {
    std::string_view name;
    double source_depth_km = 0;  ///< the depth that the equation takes, which `depths_km` bounds
    std::string_view warning;    ///< the code of a warning that each map made with this form gets; or empty
    double extra_sigma = 0;      ///< in degrees: a doubt about this earthquake as a whole, besides the settings' tau
    std::string_view departure;  ///< how this form differs from the cited model, in a few words; or empty
};

/// A published prediction of shaking, with all that the rest of the program needs to know about it. To add one,
/// write a function that returns this, and name the function in registry.cpp.
struct GroundMotionModel {
    std::string_view id;        ///< as the settings name it
    std::string_view citation;  ///< as products name it
    /// What `median` gives. It must be intensity, or else PGA with the spectral accelerations; vshake derives the rest.
    /// A model that only serves `models.large_vrancea_spectra` needs just the spectral accelerations.
    std::vector<Quantity> quantities;
    DistanceMeasure distance = DistanceMeasure::hypocentral;
    HorizontalComponent component = HorizontalComponent::larger;
    /// True if the median depends on the site's location. A model of distance alone is tabulated, which is faster.
    bool varies_by_place = false;

    // What the model was fitted to. A map that passes one of these limits says so.
    Range magnitudes;
    Range depths_km;
    double max_distance_km = 0;
    std::optional<Bounds> region;

    /// Intensity, or log10 of a motion in cm/s2 or cm/s. It must be smooth, and extrapolate past the limits above.
    double (*median)(Quantity quantity, const ModelSource& source, const ModelSite& site) = nullptr;
    /// Only for a model that has several forms.
    ModelForm (*choose_form)(const ModelSource& source) = nullptr;

    bool gives(Quantity quantity) const { return std::ranges::count(quantities, quantity) > 0; }
    bool gives_spectra() const;
    double distance_km(const SourceDistances& distances) const;
    ModelForm form_for(const ModelSource& source) const;
    /// Whether the model was fitted to data as far out as this site.
    bool covers(Location site, const SourceDistances& distances) const;
};

}  // namespace vshake
