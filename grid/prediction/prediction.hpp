#pragma once

#include <map>
#include <memory>
#include <span>
#include <vector>

#include "core/base/json_fwd.hpp"
#include "core/domain/event.hpp"
#include "core/domain/observations.hpp"
#include "core/domain/source_geometry.hpp"
#include "grid/prediction/model_choice.hpp"
#include "grid/prediction/term_field.hpp"

namespace vshake {

/// The shaking expected from the origin alone. Values are in field units: intensity, or log10 of a motion.
///
/// It is a sum: each kind of source's models by their weight, their calibration, a smooth regional term, and the
/// local ground.
class Prediction {
public:
    /// Both throw NotMappable. The first predicts from the origin alone.
    Prediction(const Event& event, const MapSettings& settings)
        : Prediction(event, settings, source_from_origin(event, settings)) {}
    Prediction(const Event& event, const MapSettings& settings, const MappedSource& mapped);

    double at(Quantity quantity, Location site) const;
    /// Evaluates at() on every node, to within 0.002.
    std::map<Quantity, Raster> on(const Lattice& lattice, std::span<const Quantity> quantities) const;

    /// A station's site term, from its ground and its past records. If it has a measured Vs30, that replaces the
    /// raster's.
    double site_term(Quantity quantity, const Station& station) const;
    /// What the station should read.
    double at(Quantity quantity, const Station& station) const;
    /// Converts a recorded peak to an intensity.
    double intensity_from(Quantity peak, double log10_peak) const;
    /// The weight of the kinds of source whose peaks have a model of their own.
    double motion_model_weight() const;
    /// far_share() rises from 0 near the source to 1 far from it. far_sigma() is the error, in degrees, that far
    /// observations share.
    double far_share(const SourceDistances& distances) const;
    double far_sigma() const;

    /// How the truth scatters about this prediction, at a place with no station's history.
    FieldModel field_model(Quantity quantity) const;
    double station_sigma(Quantity quantity, Location station) const;
    /// A posterior sigma, less the local scatter that nearby stations' past records explain.
    double narrowed(Quantity quantity, Location site, double sigma) const;
    /// The same for every node of a product's sigma, which is in ln units and whole multiples of `resolution`.
    void narrow(Quantity quantity, const Lattice& lattice, float resolution, Raster& sigma) const;

    const MappedSource& mapped() const { return mapped_; }
    /// These two are of the kind of source that weighs most.
    const SourceGeometry& source() const { return source_of(choice_.main_kind()); }
    SourceSize size() const { return {mapped_.magnitude, source().hypocentre_depth_km()}; }
    ModelSource model_source(SourceKind kind) const {
        return {mapped_.magnitude, source_of(kind), settings_.sorensen_form};
    }
    const ModelChoice& choice() const { return choice_; }
    /// Whether the model was fitted to data as far out as this.
    bool covers(Location site, const SourceDistances& distances) const;
    /// Each limit of the models that this event or the grid passes.
    const std::vector<Warning>& warnings() const { return choice_.warnings(); }
    /// The models in use, for info.json.
    Json describe() const;

private:
    const SourceGeometry& source_of(SourceKind kind) const;
    /// What an unsure source and an unsure model add to tau, in field units.
    double extra_tau(Quantity quantity) const;
    /// What one of a kind's models adds to the prediction, times the kind's weight.
    double published(SourceKind kind, Quantity quantity, const GroundMotionModel& part, const ModelSite& site) const;
    /// What the calibration of that model adds at this distance, times its weight.
    double adjustment(SourceKind kind, Quantity quantity, const GroundMotionModel& part, double distance_km) const;
    /// Null if that kind has no part in this map, or no calibration for any of its models.
    const SourceCalibration* calibration_of(SourceKind kind) const;
    double pattern_slope(Quantity quantity) const;
    double without_site_term(Quantity quantity, Location site) const;
    double raster_softness(Location site) const;
    double site_term(Quantity quantity, Location site, double softness) const;
    double explainable_variance(Quantity quantity) const;
    FieldSettings blended_settings(Quantity quantity) const;

    // The parts of on(), in prediction_grid.cpp.
    void add_models_of_place(const Lattice& lattice, SourceKind kind, std::map<Quantity, Raster>& rasters) const;
    void add_curves(const Lattice& lattice, const SourceGeometry& source, DistanceMeasure measure,
                    std::map<Quantity, Raster>& rasters) const;
    void add_ground(const Lattice& lattice, std::map<Quantity, Raster>& rasters) const;

    MapSettings settings_;
    MappedSource mapped_;
    SourceGeometry deep_source_;
    SourceGeometry crustal_source_;
    ModelChoice choice_;
    TermField terms_;
    std::shared_ptr<const SiteRaster> raster_;
};

}  // namespace vshake
