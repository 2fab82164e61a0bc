#pragma once

#include <array>
#include <span>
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

    /// The model that the settings name for this kind of source.
    const GroundMotionModel& main() const { return *main_; }
    /// The model from which this quantity comes, directly or not.
    const GroundMotionModel& model_of(Quantity quantity) const;
    /// That model; or two, for an intensity that is the mean of the main model's and of that from another's peaks.
    std::span<const GroundMotionModel* const> parts_of(Quantity quantity) const {
        return std::span(parts_[quantity]).first(parts_[quantity].back() == nullptr ? 1 : 2);
    }
    /// True if the peaks have a model of their own, which need not agree with the intensity.
    bool has_motion_model() const { return motion_ != nullptr; }

    /// What one of parts_of() adds to the median. The site's distance must be the one that it declares.
    double share(Quantity quantity, const GroundMotionModel& part, const ModelSource& source,
                 const ModelSite& site) const;
    /// The prediction adds this many times regional_pattern() to the median.
    double pattern_slope(Quantity quantity) const;
    /// True if the median is the main model's intensity, or that passed backwards through Constantin's lines.
    bool follows_intensity(Quantity quantity) const;

    /// What is added to the log10 of a peak that follows_intensity().
    double peak_offset() const { return peak_offset_; }

    /// Where the motions and the stations' intensities come from, in words for info.json.
    std::string motion_text() const;
    std::string_view conversion_text() const;

private:
    bool is_tied_to_pga(Quantity quantity) const;
    double median(Quantity quantity, const GroundMotionModel& model, const ModelSource& source,
                  const ModelSite& site) const;

    SourceKind kind_;
    const GroundMotionModel* main_;
    const GroundMotionModel* spectra_;  // null unless the spectral accelerations have a model of their own
    const GroundMotionModel* motion_;   // null unless all the motions have
    ByQuantity<std::array<const GroundMotionModel*, 2>> parts_;
    bool ties_spectra_;
    double peak_offset_;
};

/// Sørensen's dI, which is low behind the Carpathian arc and high in front of it.
double regional_pattern(Location site);

/// Converts a recorded peak to an intensity, by the relation for that kind of source.
double intensity_from_peak(SourceKind kind, Quantity peak, double log10_peak);

}  // namespace vshake
