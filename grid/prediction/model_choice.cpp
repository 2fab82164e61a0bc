#include "grid/prediction/model_choice.hpp"

#include <fmt/core.h>

#include "core/base/statistics.hpp"
#include "core/models/sorensen_2010.hpp"

namespace vshake {
namespace {

constexpr double max_km_from_grid = 300;
// Between these two magnitudes, the models of small and of large Vrancea earthquakes blend.
constexpr double max_weak_magnitude = 5.2;
constexpr double min_large_magnitude = 6.4;
/// The smallest earthquakes that the shipped calibration was tested on.
constexpr double min_weak_magnitude = 3.7;

/// Agencies fix a depth that they cannot resolve at 0, 10, 33 or 35 km.
constexpr double deepest_placeholder_km = 35;

// The widths of the ramps past a limit.
constexpr double magnitude_ramp = 0.3;
constexpr double depth_ramp_km = 15;
constexpr double source_edge_ramp_km = 40;

bool is_within(const Bounds& inner, const Bounds& outer) {
    constexpr double rounding_deg = 1e-6;
    // Romania's western tip lies 20 km past Sørensen's region, which is too little to warn of on every map.
    constexpr double western_margin_deg = 0.25;
    return outer.contains({inner.west + western_margin_deg + rounding_deg, inner.south + rounding_deg}) &&
           outer.contains({inner.east - rounding_deg, inner.north - rounding_deg});
}

}  // namespace

double km_outside(const Bounds& box, Location location) {
    return geodesic_km(location,
                       {std::clamp(location.lon, box.west, box.east), std::clamp(location.lat, box.south, box.north)});
}

double weak_motion_share(double magnitude) {
    return ramp(magnitude, min_large_magnitude, max_weak_magnitude);
}

void require_in_region(const Event& event, const MapSettings& settings) {
    const Location epicentre = event.hypocentre.location;
    const double km = km_outside(settings.grid.bounds(), epicentre);
    if (km > max_km_from_grid && !sorensen_2010::fitted_region.contains(epicentre)) {
        throw NotMappable(
            message("epicentre_too_far", epicentre.lon, epicentre.lat, std::lround(km), max_km_from_grid).message);
    }
}

ModelChoice::ModelChoice(const Event& event, const MappedSource& mapped, const ModelSource& deep,
                         const ModelSource& crustal, const MapSettings& settings)
    : magnitude_(mapped.magnitude),
      models_{SourceModels(SourceKind::large_vrancea, settings), SourceModels(SourceKind::small_vrancea, settings),
              SourceModels(SourceKind::crustal, settings)} {
    require_in_region(event, settings);
    const auto [epicentre, depth_km] = event.hypocentre;
    const double below_crust = mapped.below_crust;
    const double in_vrancea = ramp(km_outside(settings.vrancea, epicentre), source_edge_ramp_km, 0) *
                              ramp(depth_km - settings.vrancea_max_depth_km, source_edge_ramp_km, 0);
    const double vrancea = below_crust * in_vrancea;
    const double weak = weak_motion_share(magnitude_);
    weights_ = {vrancea * (1 - weak), vrancea * weak, 1 - vrancea};
    if (weight(SourceKind::large_vrancea) > 0 &&
        models(SourceKind::large_vrancea).main().form_for(deep).source_depth_km < 1) {
        throw NotMappable(message("rupture_at_surface").message);
    }
    extrapolate(below_crust - vrancea);
    check_place(event, settings, in_vrancea);
    check_magnitude_range();
    check_depth_range(deep, crustal);
    check_blend(deep, crustal, settings);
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
    const bool is_suspect = magnitude_ >= 6 ? depth_km < settings.vrancea_min_depth_km
                                            : magnitude_ >= 5 && depth_km <= deepest_placeholder_km;
    if (is_suspect && settings.vrancea.contains(epicentre) &&
        (weight(SourceKind::crustal) > 0.5 || !is_origin_weighed(event, settings))) {
        warnings_.push_back(message("depth_suspect", settings.vrancea_min_depth_km, depth_km));
    }
    if (depth_km > settings.crustal_max_depth_km && in_vrancea < 1) {
        warnings_.push_back(message("no_valid_model"));
    }
    if (!settings.grid.pixel_bounds().contains(epicentre)) {
        warnings_.push_back(message("epicentre_outside_grid"));
    }
}

void ModelChoice::check_magnitude_range() {
    const Range large = models(SourceKind::large_vrancea).main().magnitudes;
    const Range small = models(SourceKind::small_vrancea).main().magnitudes;
    const Range crustal = models(SourceKind::crustal).main().magnitudes;
    // The two Vrancea models make one range, unless one of them stops short of the blend.
    Range vrancea{small.min, large.max};
    if (weight(SourceKind::large_vrancea) > 0 && large.min > min_large_magnitude) {
        vrancea.min = large.min;
    } else if (weight(SourceKind::small_vrancea) > 0 && small.max < max_weak_magnitude) {
        vrancea.max = small.max;
    }
    const auto share_of = [](double past) { return ramp(past, 0, magnitude_ramp); };
    const double in_crust = weight(SourceKind::crustal);
    extrapolate(
        std::max(share_of(min_weak_magnitude - magnitude_),
                 std::lerp(share_of(vrancea.excess(magnitude_)), share_of(magnitude_ - crustal.max), in_crust)));
    // Below the crustal model's range the calibration holds the motions, but not the intensity. Where half of
    // that comes from the motions, only the other half is extrapolated.
    const auto parts = static_cast<double>(models(SourceKind::crustal).parts_of(Quantity::intensity).size());
    intensity_extrapolation_ =
        std::max(intensity_extrapolation_, in_crust * share_of(crustal.excess(magnitude_)) / parts);
    if (const Range range = main_kind() == SourceKind::crustal ? crustal : vrancea; range.excess(magnitude_) > 0) {
        warnings_.push_back(message("magnitude_outside_range", magnitude_, range.min, range.max));
    }
}

void ModelChoice::check_depth_range(const ModelSource& deep, const ModelSource& crustal) {
    double share = 0;
    for (const auto kind : source_kinds) {
        const GroundMotionModel& model = models(kind).main();
        const double depth_km = model.form_for(kind == SourceKind::crustal ? crustal : deep).source_depth_km;
        const double past_km = model.depths_km.excess(depth_km);
        share += weight(kind) * ramp(past_km, 0, depth_ramp_km);
        if (kind == main_kind() && past_km > 0) {
            warnings_.push_back(message("depth_outside_range", depth_km, model.depths_km.min, model.depths_km.max));
        }
    }
    extrapolate(share);
}

void ModelChoice::check_blend(const ModelSource& deep, const ModelSource& crustal, const MapSettings& settings) {
    double unblended = 0;
    for (const double share : weights_) {
        unblended += share * share;
    }
    extrapolate(1 - unblended);
    if (weight(main_kind()) < 1) {
        warnings_.push_back(message("models_blended"));
    }
    const auto add_once = [this](const Warning& warning) {
        if (std::ranges::count(warnings_, warning.code, &Warning::code) == 0) {
            warnings_.push_back(warning);
        }
    };
    for (const auto kind : source_kinds) {
        if (weight(kind) == 0) {
            continue;
        }
        const GroundMotionModel& model = models(kind).main();
        if (const auto& region = model.region; region && !is_within(settings.grid.bounds(), *region)) {
            add_once(message("grid_outside_region", region->west, region->east, region->south, region->north));
        }
        if (const auto code = model.form_for(kind == SourceKind::crustal ? crustal : deep).warning; !code.empty()) {
            add_once(message(code));
        }
    }
}

void ModelChoice::check_magnitude(const Event& event) {
    if (!event.magnitude) {
        extrapolate(1);
        warnings_.insert(warnings_.begin(), message("magnitude_estimated", magnitude_));
        return;
    }
    if (is_saturating_magnitude(event.magnitude_type) && *event.magnitude > 6) {
        warnings_.insert(warnings_.begin(), message("magnitude_lower_bound", *event.magnitude));
    }
    if (!is_moment_magnitude(event.magnitude_type) && std::abs(magnitude_ - *event.magnitude) < 0.05) {
        const bool is_unstated = event.magnitude_type.empty() || event.magnitude_type == "M";
        warnings_.push_back(
            message("magnitude_not_mw", is_unstated ? "no stated type" : "type " + event.magnitude_type));
    }
}

}  // namespace vshake
