#include "grid/mapping/shake_map.hpp"

#include <bit>
#include <cstdint>
#include <numbers>

#include "grid/numerics/parallel.hpp"

namespace vshake {
namespace {

constexpr auto ln_10 = std::numbers::ln10_v<float>;
constexpr double shift_tolerance = 0.001;

/// Rounds a value, which must not be negative, to a multiple of raster_resolution.
float to_resolution(float value) {
    // NOLINTNEXTLINE(bugprone-incorrect-roundings): the value is not negative, and std::round does not vectorise
    return static_cast<float>(static_cast<int>(value / raster_resolution + 0.5F)) * raster_resolution;
}

/// Rounds to 10 binary places after the leading digit: 0.05 % at worst.
float to_relative_resolution(float value) {
    return std::bit_cast<float>((std::bit_cast<std::uint32_t>(value) + 0x1000U) & ~0x1FFFU);
}

/// Call it before the public's answers are added to the intensity. `intensity` is the fit's prediction.
void settle_verdicts(ShakeMap& map, Raster intensity, const Raster& without_findings,
                     const std::vector<Place>& places) {
    const MapInputs& inputs = map.fit.inputs;
    const Field& observed = map.fields.at(Quantity::intensity);
    bool may_be_held = inputs.status == MapStatus::automatic && inputs.event.magnitude;
    // A second prediction takes a tenth of a map's time, so it is made only if a generous bound on it would hold a
    // level.
    constexpr double most_degrees_per_magnitude = 6;
    const double shift = map.fit.prediction.mapped().observed_shift;
    if (may_be_held && shift != 0 && !map.fit.findings_shift) {
        const auto allowance = static_cast<float>(most_degrees_per_magnitude * std::abs(shift));
        std::ranges::for_each(intensity, [allowance](float& value) { value += allowance; });
        may_be_held = falls_short_of_origin(map.lattice(), observed.value, intensity, places);
    }
    if (may_be_held && shift != 0) {
        const Prediction of_origin(inputs.event, inputs.settings);
        intensity = std::move(of_origin.on(map.lattice(), std::array{Quantity::intensity}).at(Quantity::intensity));
    }
    const bool needs_basis = map.fit.public_shift || map.fit.findings_shift;
    if (!needs_basis && !(may_be_held && falls_short_of_origin(map.lattice(), observed.value, intensity, places))) {
        return;
    }
    VerdictBasis basis = verdict_basis(map.lattice(), observed, may_be_held ? &intensity : nullptr, places,
                                       {inputs.checks, &without_findings});
    const auto warning = basis.warning();
    if (warning) {
        // Only the mark of an exercise or a scenario goes before it.
        map.fit.warnings.insert(map.fit.warnings.begin() + (inputs.event.kind == EventKind::actual ? 0 : 1), *warning);
    }
    if (warning || needs_basis) {
        map.verdict_basis = std::move(basis);
    }
}

/// Findings and the public's answers are unverified, so they move the intensity and leave its sigma as it is.
void add_shift(const Posterior& shift, const Lattice& lattice, float bound, Raster& intensity) {
    std::ranges::transform(intensity, evaluate_on(lattice, shift, {shift_tolerance}).value, intensity.begin(),
                           [bound](float value, float added) {
                               return to_resolution(std::clamp(value + std::clamp(added, -bound, bound), 1.0F, 12.0F));
                           });
}

}  // namespace

Field conditioned_field(Quantity quantity, const Lattice& lattice, const Posterior& posterior, const Raster& predicted,
                        double share_of_blocks) {
    const bool is_peak = quantity != Quantity::intensity;
    Field field = evaluate_on(lattice, posterior,
                              {is_peak ? conditioning_tolerance / ln_10 : conditioning_tolerance, share_of_blocks});
    parallel_for(lattice.rows, [&](std::size_t row) {
        const std::size_t start = row * lattice.columns;
        const std::size_t end = start + lattice.columns;
        for (std::size_t node = start; node < end; ++node) {
            const float mean = predicted[node] + field.value[node];
            field.value[node] = is_peak ? ln_10 * mean : to_resolution(std::clamp(mean, 1.0F, 12.0F));
            field.sigma[node] = to_resolution(is_peak ? ln_10 * field.sigma[node] : field.sigma[node]);
        }
        // The exponential has a loop of its own, so that the one above vectorises.
        for (std::size_t node = start; is_peak && node < end; ++node) {
            field.value[node] = to_relative_resolution(std::exp(field.value[node]));
        }
    });
    return field;
}

ShakeMap build_map(MapInputs inputs, const std::vector<Place>& places, double share_of_blocks) {
    Stopwatch stopwatch;
    ShakeMap map{fit_map(std::move(inputs))};
    map.timings.emplace_back("fit", stopwatch.lap());
    auto predicted = map.fit.prediction.on(map.lattice(), core_quantities);
    map.timings.emplace_back("prediction", stopwatch.lap());
    for (const auto quantity : core_quantities) {
        map.fields[quantity] = conditioned_field(quantity, map.lattice(), map.fit.posteriors.at(quantity),
                                                 predicted.at(quantity), share_of_blocks);
        map.fit.prediction.narrow(quantity, map.lattice(), raster_resolution, map.fields[quantity].sigma);
        map.timings.emplace_back(info_of(quantity).name, stopwatch.lap());
    }
    Raster& intensity = map.fields.at(Quantity::intensity).value;
    Raster without_findings;
    if (map.fit.findings_shift) {
        without_findings = intensity;
        add_shift(*map.fit.findings_shift, map.lattice(), 12, intensity);
    }
    settle_verdicts(map, std::move(predicted.at(Quantity::intensity)),
                    map.fit.findings_shift ? without_findings : intensity, places);
    if (map.fit.public_shift) {
        map.intensity_without_public = map.fields.at(Quantity::intensity);
        add_shift(*map.fit.public_shift, map.lattice(), static_cast<float>(map.fit.inputs.settings.max_public_shift),
                  intensity);
    }
    map.timings.emplace_back("verdicts", stopwatch.lap());
    return map;
}

}  // namespace vshake
