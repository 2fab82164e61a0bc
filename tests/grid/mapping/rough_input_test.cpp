// What a real night brings: a wrong first origin, far reports, and values in the wrong unit.

#include <algorithm>
#include <random>
#include <string>
#include <vector>

#include "core/base/json.hpp"
#include "core/formats/inputs.hpp"
#include "grid/mapping/shake_map.hpp"
#include "grid/mapping/source_weighing.hpp"
#include "grid/mapping/spectral_field.hpp"
#include "tests/grid/synthetic_events.hpp"
#include "tests/support/checks.hpp"

namespace vshake {
namespace {

using test::earthquake, test::warns_of, test::with_stations;

constexpr Location bucharest{26.1, 44.43};
constexpr Location focsani{27.18, 45.7};
constexpr Location arad{21.32, 46.18};

double intensity_at(const MapInputs& inputs, Location place) {
    return fit_map(inputs).at(Quantity::intensity, place).value;
}

MapInputs told_as(MapInputs inputs, double magnitude, double depth_km, const std::string& type = "Mw") {
    inputs.event.magnitude = magnitude;
    inputs.event.magnitude_type = type;
    inputs.event.hypocentre.depth_km = depth_km;
    return inputs;
}

MapInputs scaled(MapInputs inputs, double pga_factor, double pgv_factor) {
    for (auto& station : inputs.observations.stations) {
        station.motion[Quantity::pga] = station.motion[Quantity::pga].value() * pga_factor;
        station.motion[Quantity::pgv] = station.motion[Quantity::pgv].value() * pgv_factor;
    }
    return inputs;
}

}  // namespace

TEST_CASE("one or two stations that read far too low give no all-clear, and the map says that it doubts them") {
    for (const std::size_t count : {1, 2}) {
        MapInputs inputs = earthquake(6.3, 10, {25.55, 44.5});
        const Location near{25.5, 44.5};
        const double alone = intensity_at(inputs, near);
        inputs = with_stations(inputs);
        inputs.observations.stations.resize(count);
        CHECK_FALSE(warns_of(inputs, "stations_far_below"));
        CHECK(warns_of(scaled(inputs, 0.05, 0.05), "stations_far_below"));
        // The doubt grows by degrees, so the map never jumps.
        double last = intensity_at(inputs, near);
        for (int step = 0; step <= 125; ++step) {
            const double factor = std::pow(10.0, -0.02 * step);
            const double intensity = intensity_at(scaled(inputs, factor, factor), near);
            CHECK(intensity > alone - 1.5);
            CHECK_NEAR(intensity, last, 0.2);
            last = intensity;
        }
        CHECK_NEAR(last, alone, 0.01);
    }
}

TEST_CASE("dead stations do not outvote those that bear the origin out") {
    const MapInputs truth = with_stations(earthquake(6.9, 90));
    for (const auto& [dead, sound] : {std::pair{2, 1}, {3, 2}, {6, 4}, {15, 5}}) {
        for (const double factor : {0.03, 0.0005}) {
            MapInputs inputs = truth;
            inputs.observations.stations.resize(dead + sound);
            for (int i = 0; i < dead; ++i) {
                test::amplify(inputs.observations.stations.at(i), factor);
            }
            CAPTURE(inputs.observations.stations.size());
            CAPTURE(factor);
            CHECK_NEAR(intensity_at(inputs, focsani), intensity_at(truth, focsani), 0.4);
            CHECK_FALSE(warns_of(inputs, "unit_suspect"));
        }
    }
    // With none to bear it out, the origin is what is wrong.
    CHECK(fit_map(told_as(with_stations(earthquake(4.8, 90)), 6.9, 90)).prediction.mapped().magnitude < 5.5);
}

TEST_CASE("one or two strong stations under a small first magnitude raise a grave warning") {
    for (const std::size_t count : {1, 2}) {
        MapInputs inputs = told_as(with_stations(earthquake(6.9, 90)), 5.0, 90);
        inputs.observations.stations.resize(count);
        CHECK(warns_of(inputs, "magnitude_disagrees"));
    }
}

TEST_CASE("two senders that differ tenfold are named") {
    MapInputs inputs = with_stations(earthquake(6.9, 90));
    for (std::size_t i = 0; i < inputs.observations.stations.size(); ++i) {
        inputs.observations.stations[i].source = i % 2 == 0 ? "loud" : "sound";
    }
    CHECK_FALSE(warns_of(inputs, "senders_disagree"));
    for (auto& station : inputs.observations.stations) {
        test::amplify(station, station.source == "loud" ? 10 : 1);
    }
    CHECK(warns_of(inputs, "senders_disagree"));
}

TEST_CASE("stations reveal a large earthquake behind a small, shallow first origin, and the map says so") {
    const MapInputs truth = with_stations(earthquake(7.1, 95));
    const MapInputs rough = told_as(truth, 5.4, 10, "ML");
    const MapFit fit = fit_map(rough);
    CHECK_NEAR(fit.prediction.mapped().magnitude, 7.1, 0.25);
    CHECK_NEAR(intensity_at(rough, bucharest), intensity_at(truth, bucharest), 0.3);
    CHECK(fit.inputs.event == rough.event);
    CHECK(fit.warnings.at(0).message.ends_with(" at 95 km: the ground shook more than ML 5.4 would make it."));
    CHECK_CONTAINS(fit.warnings.at(0).in(Language::romanian), "ML 5,4");
    CHECK(warns_of(rough, "depth_revised"));
    CHECK_FALSE(warns_of(rough, "unit_suspect"));
    CHECK(std::ranges::none_of(fit_map(truth).warnings,
                               [](const Warning& warning) { return warning.message.starts_with("Mapped as "); }));
}

TEST_CASE("reports of damage reveal it too, and one or two faulty stations do not invent it") {
    MapInputs reported = earthquake(5.0, 95);
    const MapInputs strong = with_stations(earthquake(7.1, 95));
    const Prediction truth(strong.event, strong.settings);
    for (const auto& station : strong.observations.stations) {
        reported.observations.reports.push_back(
            test::report_at(station.code, station.location, truth.at(Quantity::intensity, station.location)));
    }
    CHECK_NEAR(fit_map(reported).prediction.mapped().magnitude, 7.1, 0.4);
    MapInputs faulty = told_as(strong, 4.5, 95);
    faulty.observations.stations.resize(2);
    CHECK(fit_map(faulty).prediction.mapped().magnitude == 4.5);
}

TEST_CASE("a scenario, and any origin under trust = given, is mapped as it stands") {
    MapInputs scenario = told_as(with_stations(earthquake(7.1, 95)), 6.5, 5, "ML");
    MapInputs given = scenario;
    scenario.event.kind = EventKind::scenario;
    given.settings.origin.trust = "given";
    for (const auto& inputs : {scenario, given}) {
        CHECK(fit_map(inputs).prediction.mapped().magnitude == 6.5);
        CHECK(fit_map(inputs).prediction.mapped().likelier_depth_km() == 5);
    }
}

TEST_CASE("with stations too, a revision of 0.02 in magnitude or 1 km in depth moves the map by little") {
    for (const double true_magnitude : {4.6, 5.8, 7.1}) {
        const MapInputs truth = with_stations(earthquake(true_magnitude, 95));
        std::mt19937 random(11);
        for (int trial = 0; trial < 25; ++trial) {
            const double magnitude = test::uniform(random, 4, 7.8);
            const double depth_km = test::uniform(random, 1, 110);
            INFO(true_magnitude, " told as ", magnitude, " at ", depth_km);
            CHECK_NEAR(intensity_at(told_as(truth, magnitude, depth_km), focsani),
                       intensity_at(told_as(truth, magnitude + 0.02, depth_km + 1), focsani), 0.15);
        }
    }
}

TEST_CASE("any agency's ML above 6 is called a lower bound, mapped higher, and less sure") {
    const MapInputs moment = earthquake(6.8, 95);
    for (const char* type : {"ML", "ml", "MLv", "mb"}) {
        const MapInputs local = told_as(moment, 6.8, 95, type);
        CHECK(warns_of(local, "magnitude_lower_bound"));
        CHECK(warns_of(local, "magnitude_converted"));
        CHECK(fit_map(local).at(Quantity::intensity, bucharest).sigma >
              fit_map(moment).at(Quantity::intensity, bucharest).sigma + 0.25);
    }
    CHECK_FALSE(warns_of(moment, "magnitude_lower_bound"));
}

TEST_CASE("a small crustal earthquake at a placeholder depth stays below VI, and a real Mw 6.3 reaches VII") {
    for (const double depth_km : {0.1, 1.0, 2.0, 5.0}) {
        CHECK(intensity_at(earthquake(4.1, depth_km, arad), arad) < 5.5);
        CHECK(warns_of(earthquake(4.1, depth_km, arad), "depth_too_shallow"));
        CHECK(intensity_at(earthquake(6.3, depth_km, arad), arad) >= 7);
    }
}

TEST_CASE("a QuakeML depth that looks like kilometres is named by the reader and by the map") {
    const Inputs inputs = read_inputs(R"(<quakeml><eventParameters><event publicID="smi:x/event/km1"><origin>
        <time><value>2026-02-01T00:00:00Z</value></time><latitude><value>45.6</value></latitude>
        <longitude><value>26.5</value></longitude><depth><value>130</value></depth></origin>
        <magnitude><mag><value>5.2</value></mag><type>Mw</type></magnitude></event></eventParameters></quakeml>)");
    CHECK_CONTAINS(inputs.warnings.at(0), "if 130 km was meant");
    CHECK(warns_of({inputs.events.at(0)}, "depth_suspect"));
}

TEST_CASE("felt reports from far away, or from where little is predicted, move the zone of VII by at most 0.3") {
    const std::vector<Location> far{{30.52, 50.45}, {28.98, 41.01}, {19.04, 47.5}, {22.94, 40.64}, {34.1, 44.95}};
    const std::vector<Location> behind_the_arc{{21.9, 47.05}, {22.9, 47.8}, {23.6, 47.65}, {22.4, 46.9}, {23.05, 47.2}};
    for (const auto& [places, intensity] : {std::pair{far, 3.0}, {far, 4.0}, {far, 5.0}, {behind_the_arc, 4.0}}) {
        const MapInputs alone = earthquake(7, 90, {26.67, 45.84});
        MapInputs reported = alone;
        for (const auto place : places) {
            reported.observations.reports.push_back(test::report_at("Town", place, intensity));
        }
        for (const auto place : {bucharest, focsani}) {
            CHECK_NEAR(intensity_at(reported, place), intensity_at(alone, place), 0.3);
        }
        CHECK(warns_of(reported, "reports_discounted"));
    }
}

TEST_CASE("the deep correction closes most of the gap in Sørensen's Table 8 for 1940, and widens the sigma") {
    MapInputs inputs = earthquake(7.7, 150, {26.7, 45.8});
    inputs.settings.grid = {26.4, 46.2, 120, 50, 30};
    const ShakeMap corrected = build_map(inputs);
    inputs.settings.models.large_vrancea = "sorensen_2010";
    const ShakeMap published = build_map(inputs);
    CHECK_NEAR(std::ranges::max(published.fields.at(Quantity::intensity).value), 8.15, 0.02);
    CHECK_NEAR(std::ranges::max(corrected.fields.at(Quantity::intensity).value), 9, 0.3);
    CHECK(corrected.fields.at(Quantity::intensity).sigma.front() >
          published.fields.at(Quantity::intensity).sigma.front() + 0.1);
}

TEST_CASE("SA at 0.3 s stays within 0.7 to 5 times the PGA at every node, whatever the stations say") {
    for (const auto& source :
         {earthquake(7.2, 125), earthquake(5.8, 100), earthquake(4.2, 130), earthquake(6.3, 10, {25, 45.5})}) {
        for (const double factor : {0.25, 1.0, 4.0}) {
            MapInputs inputs = scaled(with_stations(source), factor, factor);
            inputs.settings.grid = {20.5, 48.4, 900, 41, 27};
            const Raster pga = build_map(inputs).fields.at(Quantity::pga).value;
            Raster ratios = spectral_field(inputs, Quantity::psa03).field.value;
            std::ranges::transform(ratios, pga, ratios.begin(), std::divides());
            CHECK(std::ranges::min(ratios) >= 0.7);
            CHECK(std::ranges::max(ratios) <= 5);
        }
    }
}

TEST_CASE("unit_suspect is raised for units, which then leave the magnitude alone, and not for a weak earthquake") {
    const MapInputs truth = with_stations(earthquake(7.1, 95));
    for (const auto& [pga_factor, pgv_factor] :
         {std::pair{1 / 9.81, 1.0}, {0.01, 0.01}, {1 / 981.0, 0.01}, {1.0, 0.01}}) {
        const MapInputs inputs = scaled(truth, pga_factor, pgv_factor);
        CHECK(test::doubts_about(inputs).size() == 1);
        CHECK_NEAR(weigh_source(inputs).source.magnitude, 7.1, 0.1);
    }
    for (const double factor : {0.2, 5.0, 30.0}) {
        CHECK(test::doubts_about(scaled(with_stations(earthquake(4.5, 120)), factor, factor)).empty());
    }
}

TEST_CASE("peaks in a unit that makes them too small give no all-clear, however few the stations") {
    const MapInputs alone = earthquake(7.4, 120);
    const Location buzau{26.82, 45.15};
    const double predicted = fit_map(alone).at(Quantity::intensity, buzau).value;
    for (const std::size_t count : {1, 2, 5, 20}) {
        for (const auto& [pga_factor, pgv_factor] : {std::pair{1 / 981.0, 0.01}, {0.01, 0.01}, {1 / 2000.0, 0.01}}) {
            MapInputs inputs = scaled(with_stations(alone), pga_factor, pgv_factor);
            inputs.observations.stations.resize(count);
            CAPTURE(count);
            CHECK(warns_of(inputs, "unit_suspect"));
            // One or two stations keep a small chance of being right.
            CHECK_NEAR(fit_map(inputs).at(Quantity::intensity, buzau).value, predicted, count > 2 ? 1e-9 : 0.05);
        }
    }
}

TEST_CASE(
    "a sender's sound velocities stay in when its accelerations are left out, and an operator can overrule that") {
    MapInputs inputs = scaled(with_stations(earthquake(7.1, 95)), 1 / 981.0, 1);
    const MapFit fit = fit_map(inputs);
    CHECK(fit.posteriors.at(Quantity::pga).sites().size() == 0);
    CHECK(fit.posteriors.at(Quantity::pgv).sites().size() == inputs.observations.stations.size());
    inputs.forced_stations = {inputs.observations.stations[0].code};
    const auto reason_at = [](const MapFit& of) {
        return test::site_named(of, "RO.S0").readings.at(Quantity::pga).rejection.value_or(Rejection()).code;
    };
    CHECK(reason_at(fit) == "peaks_disagree");
    inputs.settings.max_peak_disagreement = 100;
    CHECK(reason_at(fit_map(inputs)).empty());
}

}  // namespace vshake
