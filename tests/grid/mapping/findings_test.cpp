#include "grid/mapping/findings.hpp"

#include <algorithm>
#include <random>

#include "grid/mapping/shake_map.hpp"
#include "tests/support/checks.hpp"
#include "tests/support/samples.hpp"

namespace vshake {
namespace {

Check finding_at(Location location, DamageLevel level) {
    return {{"VN", "a place", "", location}, {level}};
}

MapFit fit_with_findings(std::vector<Check> checks, std::vector<Station> stations = {}) {
    MapInputs inputs{test::vrancea_event(), {std::move(stations), {}}};
    inputs.checks = std::move(checks);
    return fit_map(inputs);
}

}  // namespace

TEST_CASE("one finding moves the map as Bayes' rule does, but less if it is far below it") {
    // The expected values are sums over the prior, with none of the code's formulae.
    for (const Location at : {Location{26.1, 44.9}, Location{27.18, 45.7}}) {
        const Estimate prior = fit_with_findings({}).at(Quantity::intensity, at);
        constexpr double smooth_variance = 0.7 * 0.7;
        for (const auto& [level, least, most] : {std::tuple{DamageLevel::none, -99.0, 5.49},
                                                 {DamageLevel::slight, 5.5, 6.49},
                                                 {DamageLevel::damage, 6.5, 7.49},
                                                 {DamageLevel::heavy, 7.5, 99.0}}) {
            double mass = 0;
            double sum = 0;
            for (int step = 0; step < 1400; ++step) {
                const double intensity = step / 100.0;
                const auto below = [&](double bound) {
                    return std::erfc((intensity - bound) / (0.6 * std::sqrt(2))) / 2;
                };
                const double weight = std::exp(-std::pow(intensity - prior.value, 2) / (2 * smooth_variance)) *
                                      (below(most) - below(least));
                mass += weight;
                sum += weight * intensity;
            }
            const double value = fit_with_findings({finding_at(at, level)}).at(Quantity::intensity, at).value;
            if (prior.value - most < 0.9) {
                CHECK_NEAR(value, sum / mass, 0.01);
            } else {
                CHECK(value > sum / mass);
                CHECK(value < prior.value - 0.3);
            }
        }
    }
}

TEST_CASE("no damage where none was expected changes next to nothing, however often it is found") {
    std::vector<Check> checks;
    checks.reserve(50);
    for (int i = 0; i < 50; ++i) {
        checks.push_back(finding_at({21.3 + 0.01 * i, 47.2}, DamageLevel::none));
    }
    const MapFit without = fit_with_findings({});
    const MapFit with = fit_with_findings(checks);
    REQUIRE(without.at(Quantity::intensity, {21.5, 47.2}).value < 3);
    for (const Location at : {Location{21.5, 47.2}, Location{27.18, 45.7}}) {
        CHECK_NEAR(with.at(Quantity::intensity, at).value, without.at(Quantity::intensity, at).value, 0.1);
    }
    CHECK(std::ranges::count(with.warnings, "only_findings", &Warning::code) == 1);
}

TEST_CASE("findings in one county neither stand the capital down nor call out the country") {
    const Location capital{26.1, 44.43};
    const double before = fit_with_findings({}).at(Quantity::intensity, capital).value;
    const MapFit calm =
        fit_with_findings({finding_at({26.82, 45.15}, DamageLevel::none), finding_at({27.05, 45.38}, DamageLevel::none),
                           finding_at({26.68, 45.28}, DamageLevel::none)});
    CHECK_NEAR(calm.at(Quantity::intensity, capital).value, before, 0.5);
    CHECK_NEAR(
        fit_with_findings({finding_at({20.72, 45.79}, DamageLevel::heavy)}).at(Quantity::intensity, capital).value,
        before, 0.01);
}

TEST_CASE("the grid has the findings as the exact map does") {
    MapInputs inputs{test::vrancea_event()};
    inputs.settings.grid = {25, 46, 360, 21, 21};
    inputs.checks = {finding_at({26, 45}, DamageLevel::heavy), finding_at({26.5, 45.2}, DamageLevel::none)};
    const ShakeMap map = build_map(inputs);
    for (int row = 0; row < 21; ++row) {
        for (int column = 0; column < 21; ++column) {
            CHECK_NEAR(map.fields.at(Quantity::intensity).value.at(21 * row + column),
                       map.fit.at(Quantity::intensity, map.lattice().location(column, row)).value, 0.01);
        }
    }
}

TEST_CASE("a finding is never screened out, among stations that contradict it or in a pool") {
    std::vector<Station> calm;
    calm.reserve(12);
    for (int i = 0; i < 12; ++i) {
        calm.push_back(test::station_at("S" + std::to_string(i), {26.0 + 0.02 * i, 44.4}, 20, 1.5));
    }
    const Location town{26.1, 44.42};
    const MapFit lone = fit_with_findings({finding_at(town, DamageLevel::heavy)}, calm);
    CHECK(lone.sites.back().is_used());
    CHECK(lone.at(Quantity::intensity, town).value >
          fit_with_findings({}, calm).at(Quantity::intensity, town).value + 0.3);

    std::mt19937 random(24);
    std::vector<Check> many;
    many.reserve(1000);
    for (int i = 0; i < 1000; ++i) {
        many.push_back(finding_at({test::uniform(random, 25, 28), test::uniform(random, 44, 46)},
                                  i % 50 == 0 ? DamageLevel::heavy : DamageLevel::slight));
    }
    const MapFit pooled = fit_with_findings(many);
    CHECK(std::ranges::count_if(pooled.sites, &Site::is_used) == 1000);
    CHECK_NEAR(pooled.at(Quantity::intensity, {26.6, 45.5}).value, 6, 0.3);
}

}  // namespace vshake
