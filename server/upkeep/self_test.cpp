#include "server/upkeep/self_test.hpp"

#include <fmt/core.h>

#include "config/scenarios.hpp"
#include "core/base/json.hpp"
#include "grid/products/common/geotiff.hpp"
#include "grid/products/core_products.hpp"

namespace vshake {
namespace {

/// Sørensen et al. (2010), Table 8, in the Joyner-Boore form.
constexpr double published_highest_intensity = 8.38;

/// Makes the map, and reads it back from its GeoTIFF as a user would.
Field intensity_as_published(const MapInputs& inputs) {
    Field field;
    make_core_products(build_map(inputs), 1, now(), [&](const std::string& name, const std::string& content) {
        if (name == "intensity.tif") {
            field = decode_geotiff(content, inputs.settings.grid);
        }
    });
    return field;
}

}  // namespace

void run_self_test(const MapSettings& settings) {
    const HistoricalEarthquake earthquake = historical_earthquakes().at(1);
    MapInputs known{earthquake.event};
    known.settings.origin.trust = "given";
    known.settings.grid = {25.5, 46.5, 120, 90, 60};
    if (const double highest = std::ranges::max(intensity_as_published(known).value);
        !(std::abs(highest - published_highest_intensity) <= 0.02)) {
        throw std::runtime_error(
            fmt::format("the map of 1977 reaches {:.2f}, and should reach {}", highest, published_highest_intensity));
    }
    const Field own = intensity_as_published({earthquake.event, earthquake.observations, settings});
    if (!std::ranges::all_of(own.value, [](float value) { return value >= 1 && value <= 12; }) ||
        !std::ranges::all_of(own.sigma, [](float sigma) { return sigma > 0; })) {
        throw std::runtime_error("with these settings, the map of 1977 has values that are no intensities");
    }
}

}  // namespace vshake
