#include "grid/mapping/shake_map.hpp"

#include <bit>
#include <cstdint>
#include <numbers>

#include "grid/numerics/parallel.hpp"
#include "grid/numerics/posterior_grid.hpp"

namespace vshake {
namespace {

constexpr auto ln_10 = std::numbers::ln10_v<float>;

/// Rounds a value, which must not be negative, to a multiple of raster_resolution.
float to_resolution(float value) {
    // NOLINTNEXTLINE(bugprone-incorrect-roundings): the value is not negative, and std::round does not vectorise
    return static_cast<float>(static_cast<int>(value / raster_resolution + 0.5F)) * raster_resolution;
}

/// Rounds to 10 binary places after the leading digit: 0.05 % at worst.
float to_relative_resolution(float value) {
    return std::bit_cast<float>((std::bit_cast<std::uint32_t>(value) + 0x1000U) & ~0x1FFFU);
}

}  // namespace

Field conditioned_field(Quantity quantity, const Lattice& lattice, const Posterior& posterior,
                        const Raster& predicted) {
    const bool is_peak = quantity != Quantity::intensity;
    Field field = evaluate_on(lattice, posterior, is_peak ? conditioning_tolerance / ln_10 : conditioning_tolerance);
    parallel_for(lattice.rows, [&](std::size_t row) {
        const std::size_t start = row * lattice.columns;
        for (std::size_t node = start; node < start + lattice.columns; ++node) {
            const float mean = predicted[node] + field.value[node];
            field.value[node] =
                is_peak ? to_relative_resolution(std::exp(ln_10 * mean)) : to_resolution(std::clamp(mean, 1.0F, 12.0F));
            field.sigma[node] = to_resolution(is_peak ? ln_10 * field.sigma[node] : field.sigma[node]);
        }
    });
    return field;
}

ShakeMap build_map(MapInputs inputs) {
    Stopwatch stopwatch;
    ShakeMap map{fit_map(std::move(inputs))};
    map.timings.emplace_back("fit", stopwatch.lap());
    const auto predicted = map.fit.prediction.on(map.lattice(), core_quantities);
    map.timings.emplace_back("prediction", stopwatch.lap());
    for (const auto quantity : core_quantities) {
        map.fields[quantity] =
            conditioned_field(quantity, map.lattice(), map.fit.posteriors.at(quantity), predicted.at(quantity));
        map.fit.prediction.narrow(quantity, map.lattice(), raster_resolution, map.fields[quantity].sigma);
        map.timings.emplace_back(info_of(quantity).name, stopwatch.lap());
    }
    return map;
}

}  // namespace vshake
