#include "grid/mapping/shake_map.hpp"

#include <numbers>

#include "core/base/json.hpp"
#include "grid/mapping/spectral_field.hpp"
#include "tests/grid/synthetic_events.hpp"
#include "tests/support/checks.hpp"

namespace vshake {
namespace {

using test::earthquake, test::site_named, test::warns_of, test::with_stations;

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
    const MapInputs inputs = earthquake(7.2, 95);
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
        changed.settings.origin.trust = "given";
        changed.event.kind = EventKind::exercise;
        changed.settings.grid.west_lon = 19;
        changed.settings.sorensen_form = "rupture";
        changed.observations.stations = {test::station_at("A", {19.5, 47.5}, 2, {})};
        CHECK(warns_of(changed, code));
    }
}

TEST_CASE("outside the prediction's range the map is less sure") {
    const MapInputs inputs = earthquake(8.2, 95);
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

TEST_CASE("small, crustal and blended maps with station terms are within 0.01 of the exact fit at every node") {
    MapInputs faulted = earthquake(5.8, 8, {26.3, 45});
    faulted.event.rupture = Rupture{FaultRectangle{60, 90, 20, 12, 10, 8}};
    for (MapInputs inputs :
         {earthquake(4.5, 130), earthquake(4.5, 0, {26.3, 45}), earthquake(5.8, 50), earthquake(5.8, 5), faulted}) {
        inputs.settings.grid = {25.8, 45.8, 30, 161, 141};
        inputs = with_stations(inputs);
        inputs.observations.stations.resize(9);
        inputs.settings.calibration = test::calibration_with_loud_station(4, 3);
        check_nodes_against_exact_fit(build_map(inputs));
    }
}

TEST_CASE("the source decides the model, and info.json's record says which") {
    const auto model_of = [](const MapInputs& inputs) {
        return fit_map(inputs).prediction.describe().at("prediction").get<std::string>();
    };
    CHECK(model_of(earthquake(6.4, 60)) == "Sørensen et al. 2010");
    CHECK(model_of(earthquake(4.5, 120)) == "Manea et al. 2021");
    CHECK(model_of(earthquake(5.8, 90)) == "Sørensen et al. 2010 + Manea et al. 2021");
    CHECK(model_of(earthquake(7, 15, {28.7, 43.4})) == "Allen et al. 2012 with Kotha et al. 2020");
    // Allen's verification table has 7.2488 for magnitude 6 at 10 km.
    MapInputs crustal = earthquake(6, 10, {21.4, 46.1});
    // By a separate calculation, Kotha's peaks there are 697 cm/s2 and 38.5 cm/s, for which Worden's lines give 8.92
    // and 7.90.
    CHECK_NEAR(fit_map(crustal).at(Quantity::intensity, {21.4, 46.1}).value, (7.2488 + (8.92 + 7.90) / 2) / 2, 0.01);
    crustal.settings.models.crustal_motion = "none";
    CHECK_NEAR(fit_map(crustal).at(Quantity::intensity, {21.4, 46.1}).value, 7.2488, 0.001);
}

TEST_CASE("a doubtful origin gets a map and a warning") {
    MapInputs saturated = earthquake(6.5, 120);
    saturated.event.magnitude_type = "ML(vshake)";
    const std::vector<std::pair<MapInputs, std::string>> cases{
        {earthquake(5, 120, {22, 44}), "no_valid_model"},          {earthquake(5.2, 10), "depth_suspect"},
        {earthquake(6, 10, {19.5, 44}), "epicentre_outside_grid"}, {earthquake(5.8, 120), "models_blended"},
        {earthquake(3, 120), "magnitude_outside_range"},           {saturated, "magnitude_lower_bound"}};
    for (const auto& doubtful : cases) {
        CHECK(warns_of(doubtful.first, doubtful.second));
        CHECK_FALSE(warns_of(earthquake(7.2, 120), doubtful.second));
    }
}

TEST_CASE("a small revision of the origin never makes the map or its sigma jump") {
    const auto calibration = test::calibration_with_loud_station(2, 3);
    std::mt19937 random(5);
    const auto check_step = [&](MapInputs before, MapInputs after) {
        before.settings.calibration = after.settings.calibration = calibration;
        const MapFit first = fit_quantities(before, all_quantities);
        const MapFit second = fit_quantities(after, all_quantities);
        const Location place{test::uniform(random, 25, 28), test::uniform(random, 44, 47)};
        for (const auto quantity : all_quantities) {
            CHECK_NEAR(first.at(quantity, place).value, second.at(quantity, place).value, 0.01);
            CHECK_NEAR(first.at(quantity, place).sigma, second.at(quantity, place).sigma, 0.01);
        }
    };
    for (const double m : {3.4, 3.7, 4.7, 5.0, 5.2, 5.8, 6.4, 7.7, 7.9}) {
        for (const double h : {10.0, 40.0, 50.0, 60.0, 70.0, 73.0, 181.0, 220.0, 260.0}) {
            check_step(earthquake(m - 0.0005, h - 0.005), earthquake(m + 0.0005, h + 0.005));
            check_step(earthquake(m, h, {27.2999, 45.7}), earthquake(m, h, {27.3001, 45.7}));
        }
    }
}

TEST_CASE("a unit of magnitude moves no damaging prediction by over 6 degrees, as the rule on the verdict assumes") {
    std::mt19937 random(6);
    for (int trial = 0; trial < 1000; ++trial) {
        MapInputs inputs = earthquake(test::uniform(random, 4, 8), std::exp(test::uniform(random, 0, 5.2)),
                                      {test::uniform(random, 25.5, 27.6), test::uniform(random, 44.8, 46.4)});
        const Location epicentre = inputs.event.hypocentre.location;
        const Location place = from_local_km(epicentre, std::exp(test::uniform(random, -1, 5.5)), 0);
        const double before = Prediction(inputs.event, inputs.settings).at(Quantity::intensity, place);
        const double shift = test::uniform(random, -0.5, 0.5);
        inputs.event.magnitude = inputs.event.magnitude.value_or(0) + shift;
        const double after = Prediction(inputs.event, inputs.settings).at(Quantity::intensity, place);
        CHECK((before < 6 || before <= after + 6 * std::abs(shift)));
    }
}

TEST_CASE("an event with no magnitude is mapped from its stations and marked, or waits for them") {
    for (const double magnitude : {4.4, 7.1}) {
        MapInputs inputs = with_stations(earthquake(magnitude, 95));
        inputs.event.magnitude.reset();
        CHECK_NEAR(fit_map(inputs).prediction.size().magnitude, magnitude, 0.02);
        CHECK(fit_map(inputs).posteriors.at(Quantity::pgv).model().tau == 0.6);
        CHECK(warns_of(inputs, "magnitude_estimated"));
        inputs.observations = {};
        CHECK_THROWS_AS(fit_map(inputs), NotMappable);
    }
}

TEST_CASE("stations overrule a magnitude that is far too small, away from them too") {
    const MapInputs truth = with_stations(earthquake(5.2, 120));
    MapInputs wrong = truth;
    wrong.event.magnitude = 3.8;
    const Location far{23, 47};
    CHECK_NEAR(fit_map(wrong).at(Quantity::pgv, far).value, fit_map(truth).at(Quantity::pgv, far).value, 0.1);
    CHECK(warns_of(wrong, "magnitude_raised"));
    wrong.settings.origin.trust = "given";
    CHECK(warns_of(wrong, "magnitude_disagrees"));
    CHECK_FALSE(warns_of(truth, "magnitude_disagrees"));
}

TEST_CASE("a whole source in the wrong unit is named, and one bad station is not") {
    const MapInputs good = with_stations(earthquake(7, 120));
    for (const double factor : {1 / 981.0, 0.01, 1 / 9.81, 9.81, 100.0, 981.0}) {
        MapInputs inputs = good;
        auto& stations = inputs.observations.stations;
        stations[0].motion[Quantity::pga] = stations[0].motion[Quantity::pga].value() * factor;
        CHECK(test::doubts_about(inputs).empty());
        for (std::size_t i = 15; i < 20; ++i) {
            stations[i].source = "late file";
            stations[i].motion[Quantity::pga] = stations[i].motion[Quantity::pga].value() * factor;
        }
        CHECK_CONTAINS(test::doubts_about(inputs).at(0).message, "late file");
        CHECK(warns_of(inputs, "unit_suspect"));
    }
}

TEST_CASE("a station's spectral intensity stands for its peaks only when the settings ask") {
    MapInputs inputs{test::vrancea_event(),
                     {{test::station_at("A", {26.1, 44.4}, 100, {}), test::station_at("B", {27, 45}, {}, {})}, {}}};
    inputs.observations.stations[0].j_s = inputs.observations.stations[1].j_s = 8;
    CHECK_NEAR(fit_map(inputs).sites[0].readings.at(Quantity::intensity).observed, 7.189, 1e-9);
    CHECK(fit_map(inputs).sites[1].rejection.value().code == "no_value");
    inputs.settings.station_intensity_from = "j_s";
    CHECK(fit_map(inputs).sites[0].readings.at(Quantity::intensity).observed == 8);
    CHECK(fit_map(inputs).sites[1].is_used());
    inputs.observations.stations[0].j_s = 2;
    CHECK_NEAR(fit_map(inputs).sites[0].readings.at(Quantity::intensity).observed, 7.189, 1e-9);
}

TEST_CASE("a station from two sources counts once, and what its source flags is listed and not used") {
    MapInputs inputs{test::vrancea_event(),
                     {{test::station_at("RO.A", {26.1, 44.4}, 100, 10), test::station_at("A", {26.1, 44.4}, 90, 9),
                       test::station_at("DEAD", {27, 45}, {}, {})},
                      {test::report_at("Town", {26, 45}, 7)}}};
    inputs.observations.stations[1].source = "other";
    inputs.observations.stations[2].fault = inputs.observations.reports[0].fault = "flagged";
    const MapFit fit = fit_map(inputs);
    CHECK(fit.posteriors.at(Quantity::intensity).sites().size() == 1);
    CHECK(site_named(fit, "DEAD").rejection.value().reason == "flagged");
    CHECK(site_named(fit, "Town").rejection.value().code == "fault");
    inputs.excluded_stations["A"] = "";
    CHECK(site_named(fit_map(inputs), "RO.A").rejection.value().code == "excluded");
}

TEST_CASE("a report pulls harder with more responses and a smaller deviation") {
    const auto map_with = [](int responses, double deviation) {
        MapInputs inputs{test::vrancea_event(), {{}, {test::report_at("Town", {26, 45}, 9)}}};
        inputs.observations.reports[0].responses = responses;
        inputs.observations.reports[0].intensity_sigma = deviation;
        return fit_map(inputs).at(Quantity::intensity, {26, 45}).value;
    };
    CHECK(map_with(100, 0.2) > map_with(1, 0.2) + 0.3);
    CHECK(map_with(100, 0.2) > map_with(100, 1) + 0.3);
}

TEST_CASE("pooled reports give nearly the exact map, lose their strays, and say so") {
    MapInputs inputs{test::vrancea_event()};
    const Prediction prediction(inputs.event, inputs.settings);
    std::mt19937 random(3);
    for (int i = 0; i < 800; ++i) {
        const Location place{test::uniform(random, 26, 27), test::uniform(random, 44.3, 45)};
        inputs.observations.reports.push_back(test::report_at(
            std::to_string(i), place,
            prediction.at(Quantity::intensity, place) + std::sin(3 * place.lon) + test::uniform(random, -0.6, 0.6)));
    }
    inputs.observations.reports.push_back(test::report_at("Prank", {26.5, 44.6}, 12));
    const MapFit exact = fit_map(inputs);
    CHECK_FALSE(exact.pool_size_km.has_value());
    inputs.settings.max_unpooled_reports = 150;
    const MapFit pooled = fit_map(inputs);
    CHECK(pooled.posteriors.at(Quantity::intensity).sites().size() <= 150);
    CHECK_FALSE(site_named(pooled, "Prank").is_used());
    CHECK(std::ranges::count_if(pooled.sites, [](const Site& site) { return site.is_used() && site.pool; }) == 800);
    CHECK(warns_of(inputs, "reports_pooled"));
    for (const Location place : {Location{26.5, 44.6}, {26.1, 44.4}, {26.9, 44.9}, {28, 46}}) {
        CHECK_NEAR(pooled.at(Quantity::intensity, place).value, exact.at(Quantity::intensity, place).value, 0.1);
    }
}

TEST_CASE("a spectral field follows its own records, and warns where it has none") {
    for (const double magnitude : {4.5, 7.2}) {
        MapInputs inputs = with_stations(earthquake(magnitude, 120));
        inputs.settings.grid = {25.5, 45.7, 60, 121, 73};
        const double predicted = inputs.observations.stations[7].motion[Quantity::psa10].value();
        for (auto& station : inputs.observations.stations) {
            station.motion[Quantity::psa10] = 2 * station.motion[Quantity::psa10].value();
        }
        const SpectralField recorded = spectral_field(inputs, Quantity::psa10);
        const SpectralField unrecorded = spectral_field(inputs, Quantity::psa30);
        const auto at_station = [&](const Raster& raster) {
            return interpolate(inputs.settings.grid, raster, test::loud_station);
        };
        CHECK_NEAR(at_station(recorded.field.value) / predicted, 2, 0.05);
        CHECK(at_station(recorded.field.sigma) < at_station(unrecorded.field.sigma));
        CHECK(std::ranges::count(recorded.warnings, "no_psa_observations", &Warning::code) == 0);
        CHECK(std::ranges::count(unrecorded.warnings, "no_psa_observations", &Warning::code) == 1);
    }
}

}  // namespace vshake
