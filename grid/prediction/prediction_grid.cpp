// Prediction's loops over a whole lattice. The costly functions are sampled sparsely, and no node takes a logarithm.

#include <numbers>

#include "core/models/constantin_2021.hpp"
#include "grid/numerics/parallel.hpp"
#include "grid/numerics/smooth_sampling.hpp"
#include "grid/prediction/prediction.hpp"
#include "grid/prediction/site_raster.hpp"

namespace vshake {
namespace {

/// Adds term(node) to every node of the raster, on all cores.
template <typename Term>
void add_to_nodes(const Lattice& lattice, Raster& raster, Term term) {
    parallel_for(lattice.rows, [&](std::size_t row) {
        const Term own = term;  // a copy that no store can alias, so that the loop vectorises
        float* const values = raster.data();
        const std::size_t end = (row + 1) * lattice.columns;
        for (std::size_t node = row * lattice.columns; node < end; ++node) {
            values[node] += own(node);
        }
    });
}

/// Curves are tabulated against this, which is smooth even on a fault's trace.
double log_distance(double distance_km) {
    return std::log(distance_km * distance_km + 1) / 2;
}

constexpr float table_steps_per_unit = 512;
constexpr int table_size = 5120;  // reaches 22,000 km

}  // namespace

void Prediction::add_models_of_place(const Lattice& lattice, SourceKind kind,
                                     std::map<Quantity, Raster>& rasters) const {
    const SourceModels& models = choice_.models(kind);
    const auto weight = static_cast<float>(choice_.weight(kind));
    const auto sampled = [&](Quantity quantity) {
        const auto median = [&](Location site) {
            const GroundMotionModel& model = models.model_of(quantity);
            return models.share(quantity, model, model_source(kind),
                                {model.distance_km(source_of(kind).distances_to(site)), site});
        };
        return sample_smooth(lattice, median, 0.0004);
    };
    Raster intensity;
    for (auto& [quantity, raster] : rasters) {
        if (weight == 0 || !models.model_of(quantity).varies_by_place) {
            continue;
        }
        if (!models.follows_intensity(quantity)) {
            const Raster own = sampled(quantity);
            add_to_nodes(lattice, raster,
                         [values = own.data(), weight](std::size_t node) { return weight * values[node]; });
            continue;
        }
        // The peaks are two straight lines of the intensity, which is therefore sampled only once.
        if (intensity.empty()) {
            intensity = sampled(Quantity::intensity);
        }
        constexpr constantin_2021::Relation unchanged{{0, 1}, {0, 1}};
        const auto& relation = quantity == Quantity::intensity ? unchanged : constantin_2021::relation_of(quantity);
        const double offset = quantity == Quantity::intensity ? 0 : models.peak_offset();
        const auto inverse_of = [weight, offset](constantin_2021::Line line) {
            return std::array{static_cast<float>(weight * offset - weight * line.intercept / line.slope),
                              static_cast<float>(weight / line.slope)};
        };
        add_to_nodes(lattice, raster,
                     [values = intensity.data(), strong = inverse_of(relation.strong),
                      weak = inverse_of(relation.weak)](std::size_t node) {
                         return std::min(strong[0] + strong[1] * values[node], weak[0] + weak[1] * values[node]);
                     });
    }
}

void Prediction::add_curves(const Lattice& lattice, const SourceGeometry& source, DistanceMeasure measure,
                            std::map<Quantity, Raster>& rasters) const {
    const GroundMotionModel measuring{.distance = measure};
    Raster log_distances;
    for (auto& [quantity, raster] : rasters) {
        std::vector<float> table;
        for (const auto kind : source_kinds) {
            for (const GroundMotionModel* part : choice_.models(kind).parts_of(quantity)) {
                // From a point source, the rupture distance is the hypocentral one, and the two share a table.
                const bool is_hypocentral = source.is_point() && part->distance == DistanceMeasure::rupture;
                if (choice_.weight(kind) == 0 || &source_of(kind) != &source ||
                    (is_hypocentral ? DistanceMeasure::hypocentral : part->distance) != measure ||
                    (part->varies_by_place && calibration_of(kind) == nullptr)) {
                    continue;
                }
                table.resize(table_size + 1);
                for (int step = 0; step <= table_size; ++step) {
                    const double km = std::sqrt(std::expm1(2.0 * step / table_steps_per_unit));
                    table[step] += (part->varies_by_place ? 0 : published(kind, quantity, *part, {km})) +
                                   adjustment(kind, quantity, *part, km);
                }
            }
        }
        if (table.empty()) {
            continue;
        }
        if (log_distances.empty()) {
            log_distances = sample_smooth(
                lattice, [&](Location site) { return log_distance(measuring.distance_km(source.distances_to(site))); },
                0.0001);
        }
        add_to_nodes(lattice, raster, [logs = log_distances.data(), values = table.data()](std::size_t node) {
            const float position = logs[node] * table_steps_per_unit;
            const int step = std::clamp(static_cast<int>(position), 0, table_size - 1);
            return values[step] + (position - step) * (values[step + 1] - values[step]);
        });
    }
}

void Prediction::add_ground(const Lattice& lattice, std::map<Quantity, Raster>& rasters) const {
    Raster softness(lattice.size());
    const Lattice& own = raster_->lattice;
    if (std::tie(own.west_lon, own.north_lat, own.step_arcsec, own.columns, own.rows) ==
        std::tie(lattice.west_lon, lattice.north_lat, lattice.step_arcsec, lattice.columns, lattice.rows)) {
        add_to_nodes(lattice, softness,
                     [whole = raster_->softness.data(), regional = raster_->regional_part.data(),
                      held = static_cast<float>(1 - choice_.weight(SourceKind::crustal))](std::size_t node) {
                         return whole[node] - held * regional[node];
                     });
    } else {
        add_to_nodes(lattice, softness, [&](std::size_t node) {
            const auto [row, column] = std::div(static_cast<int>(node), lattice.columns);
            return static_cast<float>(raster_softness(lattice.location(column, row)));
        });
    }
    if (!terms_.empty()) {
        std::ranges::transform(softness, terms_.knowledge_on(lattice), softness.begin(),
                               [](float value, float known) { return value * (1 - known); });
    }
    for (auto& [quantity, raster] : rasters) {
        add_to_nodes(
            lattice, raster,
            [values = softness.data(), slope = static_cast<float>(softness_slope(quantity, mapped_.magnitude))](
                std::size_t node) { return slope * values[node]; });
    }
}

std::map<Quantity, Raster> Prediction::on(const Lattice& lattice, std::span<const Quantity> quantities) const {
    std::map<Quantity, Raster> rasters;
    for (const auto quantity : quantities) {
        const double slope = pattern_slope(quantity);
        const auto regional = [&](Location site) {
            return (slope == 0 ? 0 : slope * regional_pattern(site)) + terms_.regional(quantity, site);
        };
        rasters[quantity] =
            slope == 0 && terms_.empty() ? Raster(lattice.size()) : sample_smooth(lattice, regional, 0.0004);
        terms_.add_local(quantity, lattice, rasters[quantity]);
    }
    for (const auto kind : source_kinds) {
        add_models_of_place(lattice, kind, rasters);
    }
    for (const auto measure : {DistanceMeasure::hypocentral, DistanceMeasure::rupture, DistanceMeasure::joyner_boore}) {
        add_curves(lattice, deep_source_, measure, rasters);
        add_curves(lattice, crustal_source_, measure, rasters);
    }
    if (raster_) {
        add_ground(lattice, rasters);
    }
    return rasters;
}

void Prediction::narrow(Quantity quantity, const Lattice& lattice, float resolution, Raster& sigma) const {
    const auto variance = static_cast<float>(explainable_variance(quantity) * std::numbers::ln10 * std::numbers::ln10);
    if (variance == 0 || terms_.empty()) {
        return;
    }
    const Raster knowledge = terms_.knowledge_on(lattice);
    parallel_for(lattice.rows, [&](std::size_t row) {
        for (std::size_t node = row * lattice.columns; node < (row + 1) * lattice.columns; ++node) {
            if (knowledge[node] > 0) {
                const float narrowed_sigma = std::sqrt(sigma[node] * sigma[node] - variance * knowledge[node]);
                sigma[node] = std::round(narrowed_sigma / resolution) * resolution;
            }
        }
    });
}

}  // namespace vshake
