#include <string>

#include "core/base/json.hpp"
#include "core/models/registry.hpp"
#include "grid/mapping/shake_map.hpp"
#include "grid/prediction/calibration.hpp"
#include "tests/support/checks.hpp"
#include "tests/support/samples.hpp"

namespace vshake {
namespace {

/// An invented model. This function is all that the file of a new model holds.
GroundMotionModel straight_line_model() {
    return {.id = "straight_line",
            .citation = "A straight line",
            .quantities = {Quantity::intensity},
            .magnitudes = {4, 7},
            .depths_km = {5, 150},
            .max_distance_km = 200,
            .median = [](Quantity, const ModelSource& source, const ModelSite& site) {
                return 1 + source.moment_magnitude - site.distance_km / 200;
            }};
}

/// Gives the inputs of an earthquake under the first node of a small grid, with the setting that names the model.
MapInputs inputs_by_straight_line(const char* kind, double magnitude, double depth_km) {
    [[maybe_unused]] static const bool is_registered = (register_model(straight_line_model()), true);
    MapInputs inputs{test::vrancea_event()};
    inputs.event.magnitude = magnitude;
    inputs.event.hypocentre.depth_km = depth_km;
    inputs.settings.grid = {26.6, 45.7, 300, 30, 20};
    assign(parameters_of(inputs.settings), {{"models", {{kind, "straight_line"}}}});
    return inputs;
}

}  // namespace

TEST_CASE("a new model, once registered, can be named for any kind of source, and makes its map") {
    for (const auto& [kind, magnitude, depth_km] :
         {std::tuple{"large_vrancea", 6.8, 100.0}, {"small_vrancea", 4.5, 120.0}, {"crustal", 5.0, 20.0}}) {
        const ShakeMap map = build_map(inputs_by_straight_line(kind, magnitude, depth_km));
        CHECK_NEAR(map.fields.at(Quantity::intensity).value.front(), 1 + magnitude - depth_km / 200, 0.003);
        CHECK(map.fit.prediction.describe()["prediction"] == "A straight line");
        for (const auto& [quantity, raster] : map.fit.prediction.on(map.lattice(), all_quantities)) {
            CHECK_NEAR(raster.back(), map.fit.prediction.at(quantity, map.lattice().location(29, 19)), 0.002);
        }
    }
}

TEST_CASE("the warnings and the reach of a map follow its model's declaration") {
    const MapFit fit = fit_map(inputs_by_straight_line("large_vrancea", 7.2, 160));
    std::string messages;
    for (const auto& warning : fit.warnings) {
        messages += warning.message;
    }
    CHECK_CONTAINS(messages, "(Mw 3.7-7)");
    CHECK_CONTAINS(messages, "(5-150 km)");
    const auto covers = [&](Location at) {
        return fit.prediction.covers(at, fit.prediction.source().distances_to(at));
    };
    CHECK(covers({26.6, 46.7}));
    CHECK_FALSE(covers({26.6, 46.9}));
}

TEST_CASE("a calibration adjusts only the model that it names") {
    MapInputs inputs = inputs_by_straight_line("small_vrancea", 4.5, 100);
    for (const auto& [model, expected] : {std::pair{"manea_2021", 5.0}, {"straight_line", 5.5}}) {
        Calibration calibration{.small_vrancea = {.model = model}};
        calibration.small_vrancea.adjustments[Quantity::intensity][0] = 0.5;
        inputs.settings.calibration = std::make_shared<Calibration>(calibration);
        CHECK_NEAR(fit_map(inputs).at(Quantity::intensity, {26.6, 45.7}).value, expected, 1e-6);
    }
}

}  // namespace vshake
