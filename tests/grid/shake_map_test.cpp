#include "grid/shake_map.hpp"

#include <numbers>

#include "core/json.hpp"
#include "tests/support/checks.hpp"
#include "tests/support/samples.hpp"

namespace vshake {
namespace {

std::vector<std::string> warning_codes(const MapInputs& inputs) {
    std::vector<std::string> codes;
    for (const auto& warning : fit_map(inputs).warnings) {
        codes.push_back(warning.code);
    }
    return codes;
}

bool warns_of(const MapInputs& inputs, const std::string& code) {
    return std::ranges::count(warning_codes(inputs), code) == 1;
}

void check_nodes_against_exact_fit(const ShakeMap& map) {
    for (const auto quantity : core_quantities) {
        const bool is_peak = quantity != Quantity::intensity;
        const double scale = is_peak ? std::numbers::ln10 : 1;
        const Field& field = map.fields.at(quantity);
        std::size_t beyond = 0;
        for (int row = 0; row < map.lattice().rows; ++row) {
            for (int column = 0; column < map.lattice().columns; ++column) {
                const Estimate exact = map.fit.at(quantity, map.lattice().location(column, row));
                const std::size_t node = map.lattice().index(column, row);
                const double error = is_peak ? std::log(field.value[node]) - scale * exact.value
                                             : field.value[node] - std::clamp(exact.value, 1.0, 12.0);
                beyond += std::abs(error) <= 0.01 && std::abs(field.sigma[node] - scale * exact.sigma) <= 0.01 ? 0 : 1;
            }
        }
        CHECK(beyond == 0);
    }
}

}  // namespace

TEST_CASE("all three fields are within 0.01 of the exact fit at every node, in each of Sørensen's forms") {
    MapInputs inputs{test::vrancea_event()};
    inputs.event.hypocentre.depth_km = 75;
    inputs.event.rupture = Rupture{FaultRectangle{237, 73, 60, 40, 0, 0}};
    inputs.settings.grid = {25.3, 46.5, 30, 301, 207};
    inputs.observations.stations = {test::station_at("A", {26.1, 45.4}, 200, 20),
                                    test::station_at("B", {26.1, 45.4}, 300, 25),
                                    test::station_at("C", {27.2, 45.7}, 400, {})};
    for (const char* form : {"epicentral", "joyner_boore", "rupture"}) {
        inputs.settings.sorensen_form = form;
        check_nodes_against_exact_fit(build_map(inputs));
    }
}

TEST_CASE("with no observations the map is the prediction, with the full sigma, and says so") {
    const MapInputs inputs{test::vrancea_event()};
    const MapFit fit = fit_map(inputs);
    CHECK_NEAR(fit.at(Quantity::intensity, {26.1, 44.4}).sigma, std::sqrt(0.25 + 0.3025 + 0.09), 1e-9);
    CHECK(fit.at(Quantity::intensity, {26.1, 44.4}).value == fit.prediction.at(Quantity::intensity, {26.1, 44.4}));
    CHECK(warns_of(inputs, "no_observations"));
}

TEST_CASE("a rupture selects the Joyner-Boore form") {
    MapInputs inputs{test::vrancea_event()};
    CHECK(fit_map(inputs).prediction.describe()["form"] == "epicentral");
    inputs.event.rupture = Rupture{FaultRectangle{237, 73, 60, 40, 0, 0}};
    CHECK(fit_map(inputs).prediction.describe()["form"] == "joyner_boore");
}

TEST_CASE("each limit that a map passes becomes a warning, and a map inside them all has none of these") {
    MapInputs inputs{test::vrancea_event(), {{test::station_at("A", {26.1, 44.4}, 100, 10)}, {}}};
    for (const char* code : {"magnitude_outside_range", "depth_outside_range", "grid_outside_region",
                             "magnitude_not_mw", "exercise", "reconstructed_coefficients", "conversion_outside_range",
                             "observations_beyond_range", "no_pgv_observations"}) {
        CHECK_FALSE(warns_of(inputs, code));
        MapInputs changed = inputs;
        changed.event.magnitude = 8.1;
        changed.event.magnitude_type = "ML";
        changed.event.hypocentre.depth_km = 200;
        changed.event.kind = EventKind::exercise;
        changed.settings.grid.west_lon = 19;
        changed.settings.sorensen_form = "rupture";
        changed.observations.stations = {test::station_at("A", {19.5, 47.5}, 2, {})};
        CHECK(warns_of(changed, code));
    }
}

TEST_CASE("outside the prediction's range the map is less sure") {
    MapInputs inputs{test::vrancea_event()};
    inputs.event.magnitude = 8.2;
    CHECK_NEAR(fit_map(inputs).at(Quantity::intensity, {26, 45}).sigma, std::sqrt(1.44 + 0.3025 + 0.09), 1e-9);
}

TEST_CASE("an event far outside the region is not mapped") {
    MapInputs elsewhere{test::vrancea_event()};
    elsewhere.event.hypocentre.location = {25, 36};
    CHECK_THROWS_AS(fit_map(elsewhere), NotMappable);
}

TEST_CASE("of two peaks that disagree, the one nearer the prediction stands") {
    const MapFit fit = fit_map({test::vrancea_event(), {{test::station_at("ARM", {26.11, 44.437}, 100, 500)}, {}}});
    const auto& readings = fit.sites.at(0).readings;
    CHECK_NEAR(readings.at(Quantity::intensity).observed, 0.169 + 3.51 * 2, 1e-9);
    CHECK_FALSE(readings.at(Quantity::pga).rejection.has_value());
    CHECK(readings.at(Quantity::pgv).rejection.value().code == "peaks_disagree");
}

TEST_CASE("a station on another continent is listed and not used") {
    const MapFit fit = fit_map({test::vrancea_event(), {{test::station_at("SWAPPED", {44.4, 26.1}, 100, 10)}, {}}});
    CHECK(fit.sites.at(0).readings.at(Quantity::intensity).rejection.value().code == "too_far");
    CHECK(fit.posteriors.at(Quantity::pga).sites().size() == 0);
}

}  // namespace vshake
