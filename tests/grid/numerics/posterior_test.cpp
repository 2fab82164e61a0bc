#include "grid/numerics/posterior.hpp"

#include "grid/numerics/posterior_grid.hpp"
#include "tests/baseline/plain_posterior.hpp"
#include "tests/support/checks.hpp"
#include "tests/support/samples.hpp"

namespace vshake {
namespace {

constexpr FieldModel intensity_model{0.5, 0.55, 150, 0.3, 0.5};
constexpr double tolerance = 0.007;

void add_samples(std::vector<Sample>& samples, std::mt19937& random, int count, Bounds within, double spread = 0.7) {
    for (int i = 0; i < count; ++i) {
        const bool from_station = random() % 2 == 0;
        samples.push_back(
            {{test::uniform(random, within.west, within.east), test::uniform(random, within.south, within.north)},
             std::normal_distribution<double>(0.5, spread)(random),
             from_station ? 0.7 : test::uniform(random, 0.1, 0.5),
             from_station});
    }
}

void check_against_plain(const FieldModel& model, const std::vector<Sample>& samples, const Lattice& lattice) {
    const auto plain = test::plain_posterior(model, samples, 3, lattice);
    simd::for_each_target([&] {
        const std::string target = simd::target_name();
        CAPTURE(target);
        const Posterior posterior(model, samples, 3);
        std::vector<bool> is_outlier;
        for (const auto& check : posterior.leave_one_out()) {
            is_outlier.push_back(check.is_outlier());
        }
        CHECK(is_outlier == plain.is_outlier);
        const Estimate error = test::largest_error(evaluate_on(lattice, posterior, {tolerance}), plain.nodes);
        CHECK(error.value <= tolerance);
        CHECK(error.sigma <= tolerance);
    });
}

}  // namespace

TEST_CASE("each instruction set is really put to use in turn") {
    std::vector<std::string> names;
    simd::for_each_target([&] { names.push_back(simd::target_name()); });
    CHECK(std::adjacent_find(names.begin(), names.end()) == names.end());
    CHECK(names.front() == simd::target_name());
}

TEST_CASE("one station moves the map by the share that the variances give it") {
    const Posterior posterior(intensity_model, {{{26, 45}, 1, 0.7, true}}, 3);
    // k = 0.25 + 0.3025, and K = k + 0.25 + 0.49.
    CHECK_NEAR(posterior.at({26, 45}).value, 0.5525 / 1.2925, 1e-9);
    CHECK_NEAR(posterior.at({26, 45}).sigma, std::sqrt(0.6425 - 0.5525 * 0.5525 / 1.2925), 1e-9);
    CHECK_NEAR(posterior.event_term().value, 0.25 / 1.2925, 1e-9);
    CHECK_NEAR(posterior.conversion_offset(), 0.25 / 1.2925, 1e-9);
}

TEST_CASE("a lone wild value is dropped, and neighbours that agree keep each other") {
    std::vector<Sample> samples(6);
    for (int i = 0; i < 6; ++i) {
        samples[i] = {{26 + 0.01 * i, 45}, 4, 0.4, false};
    }
    samples.push_back({{26.02, 45.01}, 0, 0.4, false});
    const Posterior posterior(intensity_model, samples, 3);
    CHECK(posterior.sites().size() == 6);
    CHECK(posterior.leave_one_out().back().is_outlier());
}

TEST_CASE("of three observations none is dropped") {
    const Posterior posterior(intensity_model, {{{26, 45}, 0, 0.4}, {{26, 45}, 0, 0.4}, {{26, 45}, 9, 0.4}}, 3);
    CHECK(posterior.sites().size() == 3);
}

TEST_CASE("scattered observations: every node of the default grid matches plain float64 on every instruction set") {
    std::mt19937 random(1);
    std::vector<Sample> samples;
    add_samples(samples, random, 150, Lattice().bounds());
    check_against_plain(intensity_model, samples, Lattice());
}

TEST_CASE("clustered observations: every node matches plain float64 on every instruction set") {
    std::mt19937 random(2);
    const Lattice lattice{25, 45.5, 30, 300, 230};
    std::vector<Sample> samples;
    add_samples(samples, random, 250, {26.0, 44.35, 26.2, 44.5}, 0.3);
    add_samples(samples, random, 20, {27, 45, 27, 45}, 0.3);
    add_samples(samples, random, 60, lattice.bounds());
    check_against_plain(intensity_model, samples, lattice);
}

TEST_CASE("a dense network matches plain float64, whatever share of the tolerance its blocks may spend") {
    std::mt19937 random(4);
    const FieldModel peak_model{0.3, 0.28, 60, 0.18, 0};
    const Lattice lattice{24, 46.5, 60, 170, 40};
    std::vector<Sample> samples;
    add_samples(samples, random, 700, Lattice().bounds(), 0.1);
    const auto plain = test::plain_posterior(peak_model, samples, 3, lattice);
    const Posterior posterior(peak_model, samples, 3);
    constexpr double tight_tolerance = 0.0002;
    for (const double share : {0.0, usual_share_of_blocks, 0.9}) {
        CAPTURE(share);
        const Estimate error =
            test::largest_error(evaluate_on(lattice, posterior, {tight_tolerance, share}), plain.nodes);
        CHECK(error.value <= tight_tolerance);
        CHECK(error.sigma <= tight_tolerance);
    }
}

TEST_CASE("600 observations in one tile match plain float64") {
    std::mt19937 random(3);
    const Lattice lattice{26, 44.5, 30, 30, 20};
    std::vector<Sample> samples;
    add_samples(samples, random, 600, lattice.bounds(), 0.1);
    check_against_plain(intensity_model, samples, lattice);
}

TEST_CASE("any grid, correlation length and layout of observations matches plain float64") {
    for (unsigned seed = 0; seed < 60; ++seed) {
        CAPTURE(seed);
        std::mt19937 random(seed);
        const auto log_uniform = [&](double min, double max) {
            return std::exp(test::uniform(random, std::log(min), std::log(max)));
        };
        const Lattice lattice{test::uniform(random, 20, 28), test::uniform(random, 40, 74), log_uniform(1, 900),
                              static_cast<int>(2 + random() % 180), static_cast<int>(2 + random() % 130)};
        const FieldModel model{test::uniform(random, 0, 1.5), log_uniform(0.1, 1.5), log_uniform(1, 2000),
                               log_uniform(0.02, 0.5), test::uniform(random, 0, 0.6)};
        const Bounds box = lattice.bounds();
        std::vector<Sample> samples;
        add_samples(samples, random, static_cast<int>(random() % 40), box);
        add_samples(samples, random, static_cast<int>(random() % 10),
                    {box.west - 1, box.south - 1, box.east + 1, box.north + 1});
        // On nodes, on the corners and edges of tiles, and in a tight cluster.
        for (const Location node :
             {lattice.location(0, 0), lattice.location(32, 32), lattice.location(64, 7), lattice.location(1, 1)}) {
            add_samples(samples, random, static_cast<int>(random() % 3), {node.lon, node.lat, node.lon, node.lat});
        }
        add_samples(samples, random, static_cast<int>(random() % 30),
                    {box.east - 0.02, box.south, box.east, box.south + 0.02});
        check_against_plain(model, samples, lattice);
    }
}

}  // namespace vshake
