#pragma once

#include <string>
#include <string_view>

#include "core/models/ground_motion_model.hpp"
#include "grid/prediction/map_settings.hpp"

namespace vshake {

/// The magnitude and the depth that a map is made with.
struct SourceSize {
    double magnitude = 0;
    double depth_km = 0;
};

/// The models that the settings name for one kind of source, extended to every quantity. Values are in field units:
/// intensity, or log10 of the larger horizontal.
class SourceModels {
public:
    SourceModels(SourceKind kind, const MapSettings& settings);

    /// The model from which intensity and the peaks come.
    const GroundMotionModel& main() const { return *main_; }
    /// The model from which this quantity comes, directly or not.
    const GroundMotionModel& model_of(Quantity quantity) const;

    /// The site's distance must be the one that model_of(quantity) declares.
    double median(Quantity quantity, const ModelSource& source, const ModelSite& site) const;
    /// The prediction adds this many times regional_pattern() to median().
    double pattern_slope(Quantity quantity) const;
    /// True if median() is the main model's intensity, or that passed backwards through Constantin's lines.
    bool follows_intensity(Quantity quantity) const;

    /// What is added to the log10 of a peak that follows_intensity().
    double peak_offset() const { return peak_offset_; }

    /// Where the motions and the stations' intensities come from, in words for info.json.
    std::string motion_text() const;
    std::string_view conversion_text() const;

private:
    bool is_tied_to_pga(Quantity quantity) const;

    SourceKind kind_;
    const GroundMotionModel* main_;
    const GroundMotionModel* spectra_;  // null unless the spectral accelerations have a model of their own
    bool ties_spectra_;
    double peak_offset_;
};

/// Sørensen's dI, which is low behind the Carpathian arc and high in front of it.
double regional_pattern(Location site);

/// Converts a recorded peak to an intensity, by the relation for that kind of source.
double intensity_from_peak(SourceKind kind, Quantity peak, double log10_peak);

}  // namespace vshake
