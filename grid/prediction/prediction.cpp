#include "grid/prediction/prediction.hpp"

#include <numeric>

#include "core/base/json.hpp"
#include "core/base/text.hpp"
#include "core/models/allen_2012.hpp"
#include "core/models/constantin_2021.hpp"
#include "core/models/manea_2021.hpp"
#include "grid/prediction/site_raster.hpp"

namespace vshake {
namespace {

double magnitude_to_use(const Event& event, const MapSettings& settings, std::optional<double> estimate) {
    if (event.magnitude) {
        return *event.magnitude;
    }
    if (estimate) {
        return *estimate;
    }
    require_in_region(event, settings);
    throw NotMappable("the event has no magnitude yet, and no observations from which to estimate one");
}

bool is_spectral(Quantity quantity) {
    return std::ranges::count(spectral_quantities, quantity) > 0;
}

struct ModelNames {
    std::string_view prediction, motion, conversion;
};

ModelNames model_names(SourceKind kind) {
    constexpr std::string_view constantin = "Constantin et al. 2021; for weak motion, Worden et al. 2012";
    constexpr std::array<ModelNames, source_kinds.size()> names{{
        {"Sørensen et al. 2010", "peaks from intensity; spectra from Văcăreanu et al. 2015", constantin},
        {"Manea et al. 2021", "Manea et al. 2021", constantin},
        {"Allen et al. 2012", "from intensity", "Worden et al. 2012"},
    }};
    return names.at(static_cast<std::size_t>(kind));
}

}  // namespace

Prediction::Prediction(const Event& event, const MapSettings& settings, std::optional<double> estimated_magnitude)
    : settings_(settings),
      source_(event.hypocentre, event.rupture),
      size_{magnitude_to_use(event, settings, estimated_magnitude), std::max(event.hypocentre.depth_km, 0.0),
            !source_.is_point()},
      choice_(event, size_.magnitude, source_, settings),
      raster_(site_raster_of(settings)) {
    if (settings.calibration) {
        for (const auto kind : calibrated_kinds) {
            terms_.add(settings.calibration->of(kind).stations, choice_.calibrated_weight(kind));
        }
    }
}

double Prediction::sorensen_weight(Quantity quantity) const {
    return is_spectral(quantity) ? 0 : choice_.weight(SourceKind::large_vrancea);
}

double Prediction::sorensen_intensity(Location site) const {
    return sorensen_2010::intensity(choice_.form(), size_.magnitude, source_, site);
}

double Prediction::curve(SourceKind kind, Quantity quantity, double distance_km) const {
    if (choice_.weight(kind) == 0 || (kind == SourceKind::large_vrancea && !is_spectral(quantity))) {
        return 0;
    }
    const double published = choice_.weight(kind) * published_curve(kind, quantity, size_, distance_km);
    if (!settings_.calibration || choice_.calibrated_weight(kind) == 0) {
        return published;
    }
    const Predictors predictors = predictors_of(kind, size_, distance_km, 0);
    const Predictors& coefficients = settings_.calibration->of(kind).adjustments[quantity];
    return published + choice_.calibrated_weight(kind) *
                           std::inner_product(predictors.begin(), predictors.end(), coefficients.begin(), 0.0);
}

double Prediction::pattern_slope(Quantity quantity) const {
    const double large =
        is_spectral(quantity) ? choice_.weight(SourceKind::large_vrancea) * spectral_regional_slope(quantity) : 0;
    const double small = settings_.calibration ? settings_.calibration->small_vrancea.adjustments[quantity].back() : 0;
    return large + choice_.calibrated_weight(SourceKind::small_vrancea) * small;
}

double Prediction::without_site_term(Quantity quantity, Location site) const {
    double value = 0;
    if (const double weight = sorensen_weight(quantity); weight > 0) {
        const double intensity = sorensen_intensity(site);
        const auto& relation = quantity == Quantity::pga ? constantin_2021::pga : constantin_2021::pgv;
        value = weight * (quantity == Quantity::intensity ? intensity : relation.log10_peak_from_intensity(intensity));
        if (weight == 1) {
            return value;
        }
    }
    const SourceDistances distances = source_.distances_to(site);
    for (const auto kind : source_kinds) {
        value += curve(kind, quantity, kind == SourceKind::crustal ? distances.rupture_km : distances.hypocentral_km);
    }
    return value + pattern_slope(quantity) * regional_pattern(site);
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
        softness == 0 ? 0 : softness * softness_slope(quantity, size_.magnitude) * (1 - terms_.knowledge(site));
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

FieldModel Prediction::field_model(Quantity quantity) const {
    FieldSettings field = blended_settings(quantity);
    field.model.tau = std::lerp(field.model.tau, field.tau_extrapolated, choice_.extrapolation(quantity));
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

bool Prediction::covers(Location site) const {
    const SourceDistances distances = source_.distances_to(site);
    if (choice_.main_kind() == SourceKind::crustal) {
        return distances.rupture_km <= allen_2012::max_distance_km;
    }
    return sorensen_2010::valid_region.contains(site) &&
           (choice_.main_kind() == SourceKind::large_vrancea
                ? distances.joyner_boore_km <= sorensen_2010::max_distance_km
                : distances.hypocentral_km <= manea_2021::max_distance_km);
}

Json Prediction::describe() const {
    Json parts = Json::array();
    std::vector<std::string> names;
    for (const auto kind : source_kinds) {
        if (choice_.weight(kind) == 0) {
            continue;
        }
        const ModelNames model = model_names(kind);
        const bool is_calibrated = settings_.calibration && choice_.calibrated_weight(kind) > 0 &&
                                   !settings_.calibration->of(kind).events.empty();
        names.push_back(std::string(model.prediction) + (is_calibrated ? ", calibrated" : ""));
        Json part{{"source", name_of(kind)},
                  {"weight", rounded(choice_.weight(kind), 3)},
                  {"prediction", model.prediction},
                  {"motion", model.motion},
                  {"conversion", model.conversion}};
        if (is_calibrated) {
            const SourceCalibration& calibration = settings_.calibration->of(kind);
            part["calibration"] = {{"weight", rounded(choice_.calibrated_weight(kind), 3)},
                                   {"events", calibration.events.size()},
                                   {"stations", calibration.stations.size()}};
        }
        parts.push_back(std::move(part));
    }
    const SourceKind main = choice_.main_kind();
    const bool uses_sorensen = choice_.weight(SourceKind::large_vrancea) > 0;
    Json json;
    json["prediction"] = joined(names, " + ");
    json["source"] = name_of(main);
    json["form"] = uses_sorensen ? name_of(choice_.form())
                                 : (main == SourceKind::crustal && size_.has_rupture ? "rupture" : "hypocentral");
    json["magnitude"] = rounded(size_.magnitude, 2);
    json["source_depth_km"] = rounded(uses_sorensen ? depth_km(choice_.form(), source_) : size_.depth_km, 2);
    json["extrapolated"] = choice_.extrapolation(Quantity::intensity) > 0;
    json["conversion"] = model_names(main).conversion;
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
