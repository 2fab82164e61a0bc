#include "grid/prediction.hpp"

#include <fmt/core.h>

#include "core/json.hpp"
#include "core/models/constantin_2021.hpp"
#include "grid/smooth_sampling.hpp"

namespace vshake {
namespace {

using sorensen_2010::Form;

Form choose_form(const MapSettings& settings, const SourceGeometry& source) {
    for (const auto form : {Form::epicentral, Form::joyner_boore, Form::rupture}) {
        if (settings.sorensen_form == name_of(form)) {
            return form;
        }
    }
    return source.is_point() ? Form::epicentral : Form::joyner_boore;
}

double magnitude_of_vrancea_event(const Event& event, const MapSettings& settings) {
    const auto [epicentre, depth_km] = event.hypocentre;
    const Bounds& box = settings.vrancea;
    if (!box.contains(epicentre) || depth_km < settings.vrancea_min_depth_km ||
        depth_km > settings.vrancea_max_depth_km) {
        throw NotMappable(fmt::format(
            "the hypocentre (lon {}, lat {}, {} km deep) is outside the Vrancea intermediate-depth source (lon {}-{}, "
            "lat {}-{}, {}-{} km), and no other model is available",
            epicentre.lon, epicentre.lat, depth_km, box.west, box.east, box.south, box.north,
            settings.vrancea_min_depth_km, settings.vrancea_max_depth_km));
    }
    if (!event.magnitude) {
        throw NotMappable("the event has no magnitude yet");
    }
    return *event.magnitude;
}

double from_intensity(Quantity quantity, double intensity) {
    if (quantity == Quantity::intensity) {
        return intensity;
    }
    return (quantity == Quantity::pga ? constantin_2021::pga : constantin_2021::pgv)
        .log10_peak_from_intensity(intensity);
}

bool is_within(const Bounds& inner, const Bounds& outer) {
    constexpr double rounding_deg = 1e-6;
    return outer.contains({inner.west + rounding_deg, inner.south + rounding_deg}) &&
           outer.contains({inner.east - rounding_deg, inner.north - rounding_deg});
}

}  // namespace

Prediction::Prediction(const Event& event, const MapSettings& settings)
    : settings_(settings),
      source_(event.hypocentre, event.rupture),
      form_(choose_form(settings, source_)),
      magnitude_(magnitude_of_vrancea_event(event, settings)) {
    if (depth_km(form_, source_) < 1) {
        throw NotMappable("the rupture reaches the surface, which no intermediate-depth earthquake does");
    }
    warn_of_limits(event);
}

void Prediction::warn_of_limits(const Event& event) {
    namespace model = sorensen_2010;
    if (magnitude_ < model::min_magnitude || magnitude_ > model::max_magnitude) {
        is_extrapolated_ = true;
        warnings_.push_back(
            {"magnitude_outside_range",
             fmt::format("Magnitude {} is outside the range of the prediction (Mw {}-{}), so the map is "
                         "extrapolated.",
                         magnitude_, model::min_magnitude, model::max_magnitude)});
    }
    if (const double h = depth_km(form_, source_); h < model::min_depth_km || h > model::max_depth_km) {
        is_extrapolated_ = true;
        warnings_.push_back(
            {"depth_outside_range",
             fmt::format("A source depth of {:.1f} km is outside the range of the prediction ({}-{} km), so "
                         "the map is extrapolated.",
                         h, model::min_depth_km, model::max_depth_km)});
    }
    if (!is_within(settings_.grid.bounds(), model::valid_region)) {
        warnings_.push_back(
            {"grid_outside_region",
             "The grid reaches beyond the region of the prediction (20.5-30.7 E, 41.7-48.4 N), where the "
             "map is extrapolated."});
    }
    if (!is_moment_magnitude(event.magnitude_type)) {
        warnings_.push_back(
            {"magnitude_not_mw", fmt::format("The magnitude is of type {}, and is used as if it were Mw.",
                                             event.magnitude_type.empty() ? "unknown" : event.magnitude_type)});
    }
    if (form_ == Form::rupture) {
        warnings_.push_back(
            {"reconstructed_coefficients",
             "The rupture-distance form uses reconstructed coefficients (last row of Table 4 of Sørensen "
             "et al. 2010); parts of the map may be off by about 0.4."});
    }
}

double Prediction::at(Quantity quantity, Location site) const {
    return from_intensity(quantity, sorensen_2010::intensity(form_, magnitude_, source_, site));
}

std::map<Quantity, Raster> Prediction::on(const Lattice& lattice, std::span<const Quantity> quantities) const {
    const Raster intensity = sample_smooth(
        lattice, [this](Location site) { return at(Quantity::intensity, site); }, 0.0004);
    std::map<Quantity, Raster> rasters;
    for (const auto quantity : quantities) {
        Raster& raster = rasters[quantity] = intensity;
        std::ranges::transform(raster, raster.begin(),
                               [quantity](float value) { return from_intensity(quantity, value); });
    }
    return rasters;
}

FieldModel Prediction::field_model(Quantity quantity) const {
    const FieldSettings& field = settings_.field(quantity);
    FieldModel model = field.model;
    model.tau = is_extrapolated_ ? field.tau_extrapolated : model.tau;
    return model;
}

bool Prediction::covers(Location site) const {
    return source_.distances_to(site).joyner_boore_km <= sorensen_2010::max_distance_km &&
           sorensen_2010::valid_region.contains(site);
}

Json Prediction::describe() const {
    Json json;
    json["prediction"] = "Sørensen et al. 2010";
    json["form"] = name_of(form_);
    json["source_depth_km"] = rounded(depth_km(form_, source_), 2);
    json["extrapolated"] = is_extrapolated_;
    json["conversion"] = "Constantin et al. 2021; for weak motion, Worden et al. 2012";
    return json;
}

}  // namespace vshake
