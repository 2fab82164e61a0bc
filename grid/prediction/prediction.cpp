#include "grid/prediction/prediction.hpp"

#include <numeric>

#include "core/base/json.hpp"
#include "core/base/statistics.hpp"
#include "core/base/text.hpp"
#include "grid/prediction/site_raster.hpp"

namespace vshake {
namespace {

// About what a unit of magnitude adds in every model here, and what a degree of intensity is in strong motion.
constexpr double degrees_per_magnitude = 2;
constexpr double log10_motion_per_degree = 0.3;

}  // namespace

Prediction::Prediction(const Event& event, const MapSettings& settings, const MappedSource& mapped)
    : settings_(settings),
      mapped_(mapped),
      deep_source_({event.hypocentre.location, mapped.deep_depth_km}, event.rupture),
      crustal_source_({event.hypocentre.location, mapped.crustal_depth_km}, event.rupture),
      choice_(event, mapped, model_source(SourceKind::large_vrancea), model_source(SourceKind::crustal), settings),
      raster_(site_raster_of(settings)) {
    for (const auto kind : calibrated_kinds) {
        if (const SourceCalibration* calibration = calibration_of(kind)) {
            terms_.add(calibration->stations, choice_.calibrated_weight(kind));
        }
    }
}

const SourceGeometry& Prediction::source_of(SourceKind kind) const {
    // If the two depths are equal, both kinds share one geometry, so the grid of distances is made only once.
    return kind == SourceKind::crustal && mapped_.crustal_depth_km != mapped_.deep_depth_km ? crustal_source_
                                                                                            : deep_source_;
}

const SourceCalibration* Prediction::calibration_of(SourceKind kind) const {
    if (!settings_.calibration || choice_.calibrated_weight(kind) == 0) {
        return nullptr;
    }
    const SourceCalibration& calibration = settings_.calibration->of(kind);
    const SourceModels& models = choice_.models(kind);
    return calibration.model == models.main().id || calibration.model == models.model_of(Quantity::pga).id
               ? &calibration
               : nullptr;
}

double Prediction::published(SourceKind kind, Quantity quantity, const GroundMotionModel& part,
                             const ModelSite& site) const {
    return choice_.weight(kind) * choice_.models(kind).share(quantity, part, model_source(kind), site);
}

double Prediction::adjustment(SourceKind kind, Quantity quantity, const GroundMotionModel& part,
                              double distance_km) const {
    const SourceCalibration* calibration = calibration_of(kind);
    if (calibration == nullptr || calibration->model != part.id) {
        return 0;
    }
    const Predictors predictors =
        predictors_of(kind, {mapped_.magnitude, source_of(kind).hypocentre_depth_km()}, distance_km, 0);
    return choice_.calibrated_weight(kind) *
           std::inner_product(predictors.begin(), predictors.end(), calibration->adjustments[quantity].begin(), 0.0);
}

double Prediction::pattern_slope(Quantity quantity) const {
    const SourceCalibration* small = calibration_of(SourceKind::small_vrancea);
    return choice_.weight(SourceKind::large_vrancea) *
               choice_.models(SourceKind::large_vrancea).pattern_slope(quantity) +
           (small == nullptr
                ? 0
                : choice_.calibrated_weight(SourceKind::small_vrancea) * small->adjustments[quantity].back());
}

double Prediction::without_site_term(Quantity quantity, Location site) const {
    double value = 0;
    for (const auto kind : source_kinds) {
        if (choice_.weight(kind) > 0) {
            const SourceDistances distances = source_of(kind).distances_to(site);
            for (const GroundMotionModel* part : choice_.models(kind).parts_of(quantity)) {
                const double km = part->distance_km(distances);
                value += published(kind, quantity, *part, {km, site}) + adjustment(kind, quantity, *part, km);
            }
        }
    }
    const double slope = pattern_slope(quantity);
    return slope == 0 ? value : value + slope * regional_pattern(site);
}

double Prediction::raster_softness(Location site) const {
    if (!raster_ || !raster_->lattice.pixel_bounds().contains(site)) {
        return 0;
    }
    return interpolate(raster_->lattice, raster_->softness, site) -
           (1 - choice_.weight(SourceKind::crustal)) * interpolate(raster_->lattice, raster_->regional_part, site);
}

double Prediction::site_term(Quantity quantity, Location site, double softness) const {
    // A station's past records already hold its ground.
    const double ground =
        softness == 0 ? 0 : softness * softness_slope(quantity, mapped_.magnitude) * (1 - terms_.knowledge(site));
    return terms_.regional(quantity, site) + terms_.local(quantity, site) + ground;
}

double Prediction::site_term(Quantity quantity, const Station& station) const {
    const Location site = station.location;
    double softness = raster_softness(site);
    if (station.vs30_m_s) {
        const bool is_on_raster = raster_ && raster_->lattice.pixel_bounds().contains(site);
        softness += softness_of(*station.vs30_m_s, settings_.site) -
                    (is_on_raster ? interpolate(raster_->lattice, raster_->softness, site) : 0);
    }
    return site_term(quantity, site, softness) + terms_.instrument(quantity, station.code, site);
}

double Prediction::at(Quantity quantity, Location site) const {
    return without_site_term(quantity, site) + site_term(quantity, site, raster_softness(site));
}

double Prediction::at(Quantity quantity, const Station& station) const {
    return without_site_term(quantity, station.location) + site_term(quantity, station);
}

double Prediction::intensity_from(Quantity peak, double log10_peak) const {
    return std::lerp(intensity_from_peak(SourceKind::large_vrancea, peak, log10_peak),
                     intensity_from_peak(SourceKind::crustal, peak, log10_peak), choice_.weight(SourceKind::crustal));
}

double Prediction::motion_model_weight() const {
    return choice_.models(SourceKind::crustal).has_motion_model() ? choice_.weight(SourceKind::crustal) : 0;
}

double Prediction::far_share(const SourceDistances& distances) const {
    const double km = distances.joyner_boore_km;
    return std::lerp(ramp(km, 150, 300), ramp(km, 50, 200), choice_.weight(SourceKind::crustal));
}

double Prediction::far_sigma() const {
    return settings_.weighs_origin() ? std::lerp(settings_.vrancea_far_sigma, settings_.crustal_far_sigma,
                                                 choice_.weight(SourceKind::crustal))
                                     : 0;
}

FieldSettings Prediction::blended_settings(Quantity quantity) const {
    FieldSettings blend;
    for (const auto kind : source_kinds) {
        const FieldSettings& field = settings_.field(kind, quantity);
        const double weight = choice_.weight(kind);
        for (const auto member : {&FieldModel::tau, &FieldModel::phi, &FieldModel::correlation_km,
                                  &FieldModel::local_sigma, &FieldModel::conversion_sigma}) {
            blend.model.*member += weight * field.model.*member;
        }
        blend.tau_extrapolated += weight * field.tau_extrapolated;
        blend.station_sigma += weight * field.station_sigma;
    }
    return blend;
}

double Prediction::extra_tau(Quantity quantity) const {
    double of_models = 0;
    for (const auto kind : source_kinds) {
        of_models += choice_.weight(kind) * choice_.models(kind).main().form_for(model_source(kind)).extra_sigma;
    }
    const double degrees = std::hypot(degrees_per_magnitude * mapped_.magnitude_doubt,
                                      degrees_per_magnitude * mapped_.depth_doubt, of_models);
    return quantity == Quantity::intensity ? degrees : log10_motion_per_degree * degrees;
}

FieldModel Prediction::field_model(Quantity quantity) const {
    FieldSettings field = blended_settings(quantity);
    field.model.tau = std::hypot(std::lerp(field.model.tau, field.tau_extrapolated, choice_.extrapolation(quantity)),
                                 extra_tau(quantity));
    return field.model;
}

double Prediction::station_sigma(Quantity quantity, Location station) const {
    return blended_settings(quantity).station_sigma * std::sqrt(1 - explainable_share * terms_.knowledge(station));
}

double Prediction::explainable_variance(Quantity quantity) const {
    // What people feel scatters for reasons that no instrument's past reveals.
    return quantity == Quantity::intensity
               ? 0
               : explainable_share * std::pow(blended_settings(quantity).model.local_sigma, 2);
}

double Prediction::narrowed(Quantity quantity, Location site, double sigma) const {
    return std::sqrt(sigma * sigma - explainable_variance(quantity) * terms_.knowledge(site));
}

bool Prediction::covers(Location site, const SourceDistances& distances) const {
    return choice_.models(choice_.main_kind()).main().covers(site, distances);
}

Json Prediction::describe() const {
    Json parts = Json::array();
    std::vector<std::string> names;
    for (const auto kind : source_kinds) {
        if (choice_.weight(kind) == 0) {
            continue;
        }
        const SourceModels& models = choice_.models(kind);
        const SourceCalibration* calibration = calibration_of(kind);
        const bool is_calibrated = calibration != nullptr && !calibration->events.empty();
        const std::string departure(models.main().form_for(model_source(kind)).departure);
        const std::string motion(models.model_of(Quantity::pga).citation);
        names.push_back(std::string(models.main().citation) + (departure.empty() ? "" : ", " + departure) +
                        (models.has_motion_model() ? " with " + motion : "") + (is_calibrated ? ", calibrated" : ""));
        Json part{{"source", name_of(kind)},
                  {"weight", rounded(choice_.weight(kind), 3)},
                  {"prediction", models.main().citation},
                  {"motion", models.motion_text()},
                  {"conversion", models.conversion_text()},
                  {"model", models.main().id}};
        if (is_calibrated) {
            part["calibration"] = {{"weight", rounded(choice_.calibrated_weight(kind), 3)},
                                   {"events", calibration->events.size()},
                                   {"stations", calibration->stations.size()}};
        }
        parts.push_back(std::move(part));
    }
    const SourceKind main = choice_.main_kind();
    const SourceKind formed = choice_.weight(SourceKind::large_vrancea) > 0 ? SourceKind::large_vrancea : main;
    const ModelForm form = choice_.models(formed).main().form_for(model_source(formed));
    Json json;
    json["prediction"] = joined(names, " + ");
    json["source"] = name_of(main);
    json["form"] = form.name;
    json["magnitude"] = rounded(mapped_.magnitude, 2);
    json["source_depth_km"] = rounded(form.source_depth_km, 2);
    json["extrapolated"] = choice_.extrapolation(Quantity::intensity) > 0;
    json["conversion"] = choice_.models(main).conversion_text();
    json["station_terms"] = !terms_.empty();
    json["site_term"] = nullptr;
    if (raster_) {
        json["site_term"] = {{"model", "Borcherdt 1994"},
                             {"raster_holds", settings_.site.raster_holds},
                             {"fingerprint", raster_->fingerprint},
                             {"covered_share", rounded(raster_->covered_share, 3)}};
    }
    json["parts"] = std::move(parts);
    return json;
}

}  // namespace vshake
