#include "grid/mapping/duration_field.hpp"

#include <fmt/core.h>

#include <array>
#include <cmath>

#include "grid/mapping/map_fit.hpp"
#include "grid/numerics/parallel.hpp"
#include "grid/numerics/posterior_grid.hpp"
#include "grid/numerics/smooth_sampling.hpp"
#include "grid/prediction/site_raster.hpp"

namespace vshake {
namespace {

namespace duration = vrancea_duration_2023;

/// The soil group of each place. Vs30 parts A and B from the rest; F depends on the depth of the bedrock.
class SoilMap {
public:
    explicit SoilMap(const MapSettings& settings)
        : stated_(settings.duration.soil_group == "ab"  ? SoilGroup::ab
                  : settings.duration.soil_group == "f" ? SoilGroup::f
                                                        : SoilGroup::cde),
          softest_rock_(softness_of(400, settings.site)),
          raster_(settings.site.raster_holds == "vs30" ? site_raster_of(settings) : nullptr) {}

    SoilGroup stated() const { return stated_; }
    double known_share() const { return raster_ ? raster_->covered_share : 0; }

    SoilGroup with_softness(double softness) const {
        if (softness <= softest_rock_) {
            return SoilGroup::ab;
        }
        return stated_ == SoilGroup::f ? SoilGroup::f : SoilGroup::cde;
    }

    std::optional<SoilGroup> at_node(std::size_t node) const {
        return raster_ && raster_->softness[node] != 0 ? std::optional(with_softness(raster_->softness[node]))
                                                       : std::nullopt;
    }

    std::optional<SoilGroup> at(Location place) const {
        if (!raster_ || !raster_->lattice.bounds().contains(place)) {
            return std::nullopt;
        }
        const Lattice& lattice = raster_->lattice;
        return at_node(lattice.index(static_cast<int>(std::lround(lattice.column_of(place.lon))),
                                     static_cast<int>(std::lround(lattice.row_of(place.lat)))));
    }

private:
    SoilGroup stated_;
    double softest_rock_;
    std::shared_ptr<const SiteRaster> raster_;
};

/// The variance that an unknown soil group adds, if the groups are as common as among the paper's records.
double unknown_soil_variance(const duration::Model& model, SoilGroup assumed) {
    const auto squared_error = [&](SoilGroup truth) {
        return std::pow(model.soil_term(truth) - model.soil_term(assumed), 2);
    };
    return 0.15 * squared_error(SoilGroup::ab) + 0.43 * squared_error(SoilGroup::cde) +
           0.42 * squared_error(SoilGroup::f);
}

std::vector<Warning> limits_passed(const Prediction& prediction) {
    std::vector<Warning> warnings;
    if (prediction.choice().main_kind() == SourceKind::crustal) {
        warnings.push_back(message("duration_source_outside_range"));
    }
    if (const double magnitude = prediction.size().magnitude;
        magnitude < duration::min_magnitude || magnitude > duration::max_magnitude) {
        warnings.push_back(
            message("duration_magnitude_outside_range", magnitude, duration::min_magnitude, duration::max_magnitude));
    }
    return warnings;
}

/// Rounded to 0.1 % or better, a raster compresses well.
float in_1024ths(double value) {
    return static_cast<float>(std::round(value * 1024) / 1024);
}

}  // namespace

DurationField duration_field(const MapInputs& inputs, SignificantDuration which) {
    const MapSettings& settings = inputs.settings;
    // This fit gives the magnitude in use, and the stations as merged, excluded and screened.
    const std::array screened_by{Quantity::pga};
    const MapFit fit = fit_quantities(inputs, screened_by);
    const duration::Model model = duration::model_of(which);
    const SoilMap soils(settings);
    const double soil_variance = unknown_soil_variance(model, soils.stated());
    const auto ln_on_rock = [&](Location place) {
        const double distance_km = fit.prediction.source().distances_to(place).hypocentral_km;
        return model.ln_on_rock(fit.prediction.size().magnitude, std::max(distance_km, 10.0));
    };

    DurationField result{{}, limits_passed(fit.prediction)};
    const FieldModel scatter{result.warnings.empty() ? model.between_event_sigma : settings.duration.tau_extrapolated,
                             model.within_event_sigma * std::sqrt(settings.duration.correlated_share),
                             settings.duration.correlation_km,
                             model.within_event_sigma * std::sqrt(1 - settings.duration.correlated_share)};
    std::vector<Sample> samples;
    for (const auto& site : fit.sites) {
        if (!site.station || (site.rejection && site.rejection->code != "no_value")) {
            continue;
        }
        const Station& station = *site.station;
        if (const auto recorded_s = which == SignificantDuration::d5_75 ? station.d5_75_s : station.d5_95_s) {
            const auto soil = station.vs30_m_s ? soils.with_softness(softness_of(*station.vs30_m_s, settings.site))
                                               : soils.at(site.location);
            const double predicted = ln_on_rock(site.location) + model.soil_term(soil.value_or(soils.stated()));
            samples.push_back({site.location, std::log(*recorded_s) - predicted,
                               std::hypot(scatter.local_sigma, soil ? 0 : std::sqrt(soil_variance)), true});
        }
    }
    if (samples.empty()) {
        result.warnings.push_back(message("no_duration_observations"));
    }
    if (soils.known_share() < 0.99) {
        result.warnings.push_back(
            message("duration_soil_assumed", settings.duration.soil_group, 100 * (1 - soils.known_share())));
    }

    const Lattice& lattice = settings.grid;
    const Raster on_rock = sample_smooth(lattice, ln_on_rock, 0.001);
    Field& field = result.field = evaluate_on(lattice, Posterior(scatter, samples, settings.outlier_score), {0.005});
    parallel_for(lattice.rows, [&](std::size_t row) {
        for (std::size_t node = row * lattice.columns; node < (row + 1) * lattice.columns; ++node) {
            const auto soil = soils.at_node(node);
            field.value[node] = std::exp(
                in_1024ths(on_rock[node] + model.soil_term(soil.value_or(soils.stated())) + field.value[node]));
            field.sigma[node] =
                in_1024ths(std::sqrt(field.sigma[node] * field.sigma[node] + (soil ? 0 : soil_variance)));
        }
    });
    return result;
}

}  // namespace vshake
