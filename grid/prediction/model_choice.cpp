#include "grid/prediction/model_choice.hpp"

#include <fmt/core.h>

#include "core/base/statistics.hpp"
#include "core/models/allen_2012.hpp"
#include "core/models/manea_2021.hpp"
#include "core/records/network_magnitude.hpp"

namespace vshake {
namespace {

using sorensen_2010::Form;

constexpr double max_km_from_grid = 300;
constexpr double max_weak_magnitude = 5.2;
/// The smallest earthquakes that the shipped calibration was tested on.
constexpr double min_weak_magnitude = 3.7;

// The widths of the ramps past a limit.
constexpr double magnitude_ramp = 0.3;
constexpr double depth_ramp_km = 15;
constexpr double source_edge_ramp_km = 40;

double km_outside(const Bounds& box, Location location) {
    return geodesic_km(location,
                       {std::clamp(location.lon, box.west, box.east), std::clamp(location.lat, box.south, box.north)});
}

Form choose_form(const MapSettings& settings, const SourceGeometry& source) {
    for (const auto form : {Form::epicentral, Form::joyner_boore, Form::rupture}) {
        if (settings.sorensen_form == name_of(form)) {
            return form;
        }
    }
    return source.is_point() ? Form::epicentral : Form::joyner_boore;
}

bool is_within(const Bounds& inner, const Bounds& outer) {
    constexpr double rounding_deg = 1e-6;
    return outer.contains({inner.west + rounding_deg, inner.south + rounding_deg}) &&
           outer.contains({inner.east - rounding_deg, inner.north - rounding_deg});
}

double excess(double value, double min, double max) {
    return std::max({min - value, value - max, 0.0});
}

}  // namespace

double weak_motion_share(double magnitude) {
    return ramp(magnitude, sorensen_2010::min_magnitude, max_weak_magnitude);
}

void require_in_region(const Event& event, const MapSettings& settings) {
    const Location epicentre = event.hypocentre.location;
    const double km = km_outside(settings.grid.bounds(), epicentre);
    if (km > max_km_from_grid && !sorensen_2010::valid_region.contains(epicentre)) {
        throw NotMappable(
            fmt::format("the epicentre (lon {}, lat {}) is {:.0f} km outside the map, past the limit of {} km",
                        epicentre.lon, epicentre.lat, km, max_km_from_grid));
    }
}

ModelChoice::ModelChoice(const Event& event, double magnitude, const SourceGeometry& source,
                         const MapSettings& settings)
    : magnitude_(magnitude), form_(choose_form(settings, source)) {
    require_in_region(event, settings);
    const auto [epicentre, depth_km] = event.hypocentre;
    const double below_crust = ramp(depth_km, settings.crustal_max_depth_km, settings.vrancea_min_depth_km);
    const double in_vrancea = ramp(km_outside(settings.vrancea, epicentre), source_edge_ramp_km, 0) *
                              ramp(depth_km - settings.vrancea_max_depth_km, source_edge_ramp_km, 0);
    const double vrancea = below_crust * in_vrancea;
    const double weak = weak_motion_share(magnitude);
    weights_ = {vrancea * (1 - weak), vrancea * weak, 1 - vrancea};
    if (weight(SourceKind::large_vrancea) > 0 && sorensen_2010::depth_km(form_, source) < 1) {
        throw NotMappable("the rupture reaches the surface, which no intermediate-depth earthquake does");
    }
    extrapolate(below_crust - vrancea);
    check_place(event, settings, in_vrancea);
    check_ranges(source, settings);
    check_magnitude(event);
}

double ModelChoice::calibrated_weight(SourceKind kind) const {
    if (kind == SourceKind::large_vrancea) {
        return 0;
    }
    return kind == SourceKind::crustal ? weight(kind) * weak_motion_share(magnitude_) : weight(kind);
}

SourceKind ModelChoice::main_kind() const {
    return std::ranges::max(source_kinds, {}, [this](SourceKind kind) { return weight(kind); });
}

double ModelChoice::extrapolation(Quantity quantity) const {
    return quantity == Quantity::intensity ? intensity_extrapolation_ : motion_extrapolation_;
}

void ModelChoice::extrapolate(double share) {
    intensity_extrapolation_ = std::max(intensity_extrapolation_, share);
    motion_extrapolation_ = std::max(motion_extrapolation_, share);
}

void ModelChoice::check_place(const Event& event, const MapSettings& settings, double in_vrancea) {
    const auto [epicentre, depth_km] = event.hypocentre;
    if (magnitude_ >= 6 && depth_km < settings.vrancea_min_depth_km && settings.vrancea.contains(epicentre)) {
        warnings_.push_back(
            {"depth_suspect",
             fmt::format("Large earthquakes in Vrancea are deeper than {} km, and this one is given as {} km. If that "
                         "depth is provisional, the map understates the area that shook.",
                         settings.vrancea_min_depth_km, depth_km)});
    }
    if (depth_km > settings.crustal_max_depth_km && in_vrancea < 1) {
        warnings_.push_back(
            {"no_valid_model",
             "The hypocentre is below the crust but outside the Vrancea source. No model was fitted to such "
             "earthquakes, so the map is extrapolated."});
    }
    if (!settings.grid.pixel_bounds().contains(epicentre)) {
        warnings_.push_back(
            {"epicentre_outside_grid", "The epicentre is off the map, which therefore misses the strongest shaking."});
    }
}

void ModelChoice::check_ranges(const SourceGeometry& source, const MapSettings& settings) {
    namespace large = sorensen_2010;
    const double crustal = weight(SourceKind::crustal);
    const bool is_crustal = main_kind() == SourceKind::crustal;
    const double too_small = excess(magnitude_, min_weak_magnitude, INFINITY);
    const double past_vrancea = excess(magnitude_, min_weak_magnitude, large::max_magnitude);
    const double past_allen = excess(magnitude_, allen_2012::min_magnitude, allen_2012::max_magnitude);
    const auto share_of = [](double past) { return ramp(past, 0, magnitude_ramp); };
    extrapolate(std::max(share_of(too_small),
                         std::lerp(share_of(past_vrancea), share_of(magnitude_ - allen_2012::max_magnitude), crustal)));
    intensity_extrapolation_ = std::max(intensity_extrapolation_, crustal * share_of(past_allen));
    if ((is_crustal ? past_allen : past_vrancea) > 0) {
        warnings_.push_back({"magnitude_outside_range",
                             fmt::format("Magnitude {:.1f} is outside the range of the intensity prediction (Mw "
                                         "{}-{}), so the map is extrapolated.",
                                         magnitude_, is_crustal ? allen_2012::min_magnitude : min_weak_magnitude,
                                         is_crustal ? allen_2012::max_magnitude : large::max_magnitude)});
    }

    const double large_h = large::depth_km(form_, source);
    const double small_h = source.hypocentre_depth_km();
    const double past_large = excess(large_h, large::min_depth_km, large::max_depth_km);
    const double past_small = excess(small_h, manea_2021::min_depth_km, large::max_depth_km);
    extrapolate(weight(SourceKind::large_vrancea) * ramp(past_large, 0, depth_ramp_km) +
                weight(SourceKind::small_vrancea) * ramp(past_small, 0, depth_ramp_km));
    const bool is_large = main_kind() == SourceKind::large_vrancea;
    if (!is_crustal && (is_large ? past_large : past_small) > 0) {
        warnings_.push_back(
            {"depth_outside_range",
             fmt::format("A source depth of {:.1f} km is outside the range of the prediction ({}-{} km), so the map is "
                         "extrapolated.",
                         is_large ? large_h : small_h, is_large ? large::min_depth_km : manea_2021::min_depth_km,
                         large::max_depth_km)});
    }

    double unblended = 0;
    for (const double share : weights_) {
        unblended += share * share;
    }
    extrapolate(1 - unblended);
    if (weight(main_kind()) < 1) {
        warnings_.push_back(
            {"models_blended",
             "The earthquake lies between the ranges of the models, so the prediction blends them and is less sure."});
    }

    if (crustal < 1 && !is_within(settings.grid.bounds(), large::valid_region)) {
        warnings_.push_back({"grid_outside_region",
                             "The grid reaches beyond the region of the prediction (20.5-30.7 E, 41.7-48.4 N), where "
                             "the map is extrapolated."});
    }
    if (weight(SourceKind::large_vrancea) > 0 && form_ == Form::rupture) {
        warnings_.push_back(
            {"reconstructed_coefficients",
             "The rupture-distance form uses reconstructed coefficients (last row of Table 4 of Sørensen "
             "et al. 2010); parts of the map may be off by about 0.4."});
    }
}

void ModelChoice::check_magnitude(const Event& event) {
    if (!event.magnitude) {
        extrapolate(1);
        warnings_.insert(
            warnings_.begin(),
            {"magnitude_estimated",
             fmt::format("The event has no magnitude yet. The map uses {:.1f}, which best matches the observations.",
                         magnitude_)});
        return;
    }
    if (event.magnitude_type == own_magnitude_type && magnitude_ > 6) {
        warnings_.insert(
            warnings_.begin(),
            {"magnitude_lower_bound",
             fmt::format(
                 "The local magnitude saturates above 6, so {:.1f} is a lower bound and the shaking may be stronger.",
                 magnitude_)});
    }
    if (!is_moment_magnitude(event.magnitude_type)) {
        const bool is_unstated = event.magnitude_type.empty() || event.magnitude_type == "M";
        warnings_.push_back(
            {"magnitude_not_mw", fmt::format("The magnitude is of {}, and is used as if it were Mw.",
                                             is_unstated ? "no stated type" : "type " + event.magnitude_type)});
    }
}

}  // namespace vshake
