#include "grid/prediction/source_models.hpp"

#include <fmt/format.h>

#include <cmath>

#include "core/models/constantin_2021.hpp"
#include "core/models/registry.hpp"
#include "core/models/sorensen_2010.hpp"
#include "core/models/worden_2012.hpp"

namespace vshake {
namespace {

/// The larger horizontal is about 15 % above the geometric mean.
constexpr double log10_larger_horizontal = 0.06;
/// Sørensen's dI on the plains where the fore-arc records were made, which a fore-arc model already holds.
constexpr double fore_arc_pattern = 0.6;

bool is_peak(Quantity quantity) {
    return quantity == Quantity::pga || quantity == Quantity::pgv;
}

}  // namespace

SourceModels::SourceModels(SourceKind kind, const MapSettings& settings)
    : kind_(kind),
      main_(&model_named(settings.model_of(kind))),
      spectra_(kind == SourceKind::large_vrancea && !main_->gives_spectra()
                   ? &model_named(settings.models.large_vrancea_spectra)
                   : nullptr),
      motion_(kind == SourceKind::crustal && !settings.crustal_motion_model().empty()
                  ? &model_named(settings.crustal_motion_model())
                  : nullptr),
      ties_spectra_(settings.ties_spectra_to_peaks && spectra_ != nullptr && spectra_->gives(Quantity::pga) &&
                    !spectra_->varies_by_place),
      peak_offset_(kind == SourceKind::large_vrancea ? settings.peak_offset_log10 : 0) {
    parts_[Quantity::intensity] = {main_, motion_};
    for (const auto quantity : motion_quantities) {
        const bool is_of_spectra = spectra_ != nullptr && !ties_spectra_ && !is_peak(quantity);
        parts_[quantity] = {motion_ != nullptr ? motion_ : (is_of_spectra ? spectra_ : main_)};
    }
}

bool SourceModels::is_tied_to_pga(Quantity quantity) const {
    return ties_spectra_ && quantity != Quantity::intensity && !is_peak(quantity);
}

const GroundMotionModel& SourceModels::model_of(Quantity quantity) const {
    return *parts_[quantity].front();
}

double SourceModels::pattern_slope(Quantity quantity) const {
    const GroundMotionModel& model = model_of(quantity);
    return &model == spectra_ && !model.varies_by_place ? 1 / worden_2012::strong_slope(quantity) : 0;
}

bool SourceModels::follows_intensity(Quantity quantity) const {
    return main_->gives(Quantity::intensity) &&
           (quantity == Quantity::intensity ||
            (is_peak(quantity) && !main_->gives(quantity) && kind_ != SourceKind::crustal));
}

double SourceModels::share(Quantity quantity, const GroundMotionModel& part, const ModelSource& source,
                           const ModelSite& site) const {
    return median(quantity, part, source, site) / static_cast<double>(parts_of(quantity).size());
}

double SourceModels::median(Quantity quantity, const GroundMotionModel& model, const ModelSource& source,
                            const ModelSite& site) const {
    const auto of = [&](Quantity other) { return median(other, model, source, site); };
    if (is_tied_to_pga(quantity)) {
        // The spectral model gives only the shape of the spectrum, which changes slowly with distance.
        const bool is_on_surface = model.distance == DistanceMeasure::joyner_boore;
        const ModelSite slant{is_on_surface ? std::hypot(site.distance_km, source.depth_km()) : site.distance_km};
        return of(Quantity::pga) + spectra_->median(quantity, source, slant) -
               spectra_->median(Quantity::pga, source, slant);
    }
    if (model.gives(quantity)) {
        const bool is_mean = quantity != Quantity::intensity && model.component == HorizontalComponent::geometric_mean;
        return model.median(quantity, source, site) + (is_mean ? log10_larger_horizontal : 0) -
               fore_arc_pattern * pattern_slope(quantity);
    }
    if (quantity == Quantity::intensity) {
        return (intensity_from_peak(kind_, Quantity::pga, of(Quantity::pga)) +
                intensity_from_peak(kind_, Quantity::pgv, of(Quantity::pgv))) /
               2;
    }
    if (follows_intensity(quantity)) {
        return constantin_2021::relation_of(quantity).log10_peak_from_intensity(of(Quantity::intensity)) + peak_offset_;
    }
    if (model.gives(Quantity::intensity)) {
        const double term = worden_2012::magnitude_distance_term(quantity, source.moment_magnitude, site.distance_km);
        return worden_2012::log10_from_intensity(quantity, of(Quantity::intensity) - term);
    }
    // Only PGV is left. By a rule of thumb it is the spectral acceleration near 0.5 s over 20.
    return (of(Quantity::psa03) + of(Quantity::psa10)) / 2 - std::log10(20.0);
}

std::string SourceModels::motion_text() const {
    const GroundMotionModel& model = model_of(Quantity::pga);
    const std::string peaks(model.gives(Quantity::pga) ? model.citation : "from intensity");
    return spectra_ == nullptr ? peaks : fmt::format("peaks {}; spectra from {}", peaks, spectra_->citation);
}

std::string_view SourceModels::conversion_text() const {
    return kind_ == SourceKind::crustal ? "Worden et al. 2012"
                                        : "Constantin et al. 2021; for weak motion, Worden et al. 2012";
}

double regional_pattern(Location site) {
    return sorensen_2010::regional_correction(sorensen_2010::Form::epicentral, site);
}

double intensity_from_peak(SourceKind kind, Quantity peak, double log10_peak) {
    return kind == SourceKind::crustal ? worden_2012::intensity_from_log10(peak, log10_peak)
                                       : constantin_2021::relation_of(peak).intensity_from_log10_peak(log10_peak);
}

}  // namespace vshake
