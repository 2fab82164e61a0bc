#include <algorithm>
#include <array>
#include <cmath>
#include <numeric>
#include <random>

#include "grid/mapping/felt_cells.hpp"
#include "grid/mapping/map_fit.hpp"
#include "tests/support/checks.hpp"
#include "tests/support/samples.hpp"

namespace vshake {
namespace {

/// A synthetic person whose answers all say about that intensity.
FeltAnswer answer_of(Location location, double intensity, int floor = 0) {
    FeltAnswer answer{location, {}, floor, {1}};
    const double share = std::clamp((std::exp((intensity + 4.3781) / 3.3996) - 5) / 47, 0.0, 1.0);
    for (std::size_t i = 1; i < answer.indices.size(); ++i) {
        answer.indices.at(i) = static_cast<float>(share * dyfi_2011::indices.at(i).max);
    }
    return answer;
}

PooledAnswers pooled_against(const MapFit& fit, const std::vector<FeltAnswer>& answers) {
    std::vector<const FeltAnswer*> pointers;
    std::ranges::transform(answers, std::back_inserter(pointers), [](const FeltAnswer& answer) { return &answer; });
    return pool_answers(pointers, {}, [&](Location at) { return fit.at(Quantity::intensity, at); });
}

MapFit fit_of_intensity(MapInputs inputs) {
    return fit_quantities(std::move(inputs), std::array{Quantity::intensity});
}

Location anywhere(std::mt19937& random) {
    return {test::uniform(random, 23, 29), test::uniform(random, 43.8, 47.8)};
}

}  // namespace

TEST_CASE("500 false answers of IX at one place, or 5 % of random ones, move a well-recorded map by at most 0.3") {
    std::mt19937 random(1);
    MapInputs inputs{test::vrancea_event()};
    const Prediction prediction(inputs.event, inputs.settings);
    for (int i = 0; i < 100; ++i) {
        const Location at = anywhere(random);
        const double site = test::uniform(random, -0.15, 0.15);
        inputs.observations.stations.push_back(test::station_at("S" + std::to_string(i), at,
                                                                std::pow(10, prediction.at(Quantity::pga, at) + site),
                                                                std::pow(10, prediction.at(Quantity::pgv, at) + site)));
    }
    const MapFit recorded = fit_of_intensity(inputs);
    std::vector<Location> towns(60);
    std::ranges::generate(towns, [&] { return anywhere(random); });
    std::vector<FeltAnswer> honest;
    for (const Location town : towns) {
        const double truth = recorded.at(Quantity::intensity, town).value;
        std::generate_n(std::back_inserter(honest), 100,
                        [&] { return answer_of(town, truth + test::uniform(random, -1, 1)); });
    }
    const auto map_with = [&](const std::vector<FeltAnswer>& answers) {
        MapInputs with = inputs;
        with.observations.reports = pooled_against(recorded, answers).reports;
        return fit_of_intensity(with);
    };
    const MapFit clean = map_with(honest);
    CHECK(clean.inputs.observations.reports.size() >= 55);
    const auto largest_move = [&](const std::vector<FeltAnswer>& false_answers) {
        auto answers = honest;
        answers.insert(answers.end(), false_answers.begin(), false_answers.end());
        const MapFit moved = map_with(answers);
        double largest = 0;
        for (const auto& site : moved.sites) {
            largest = std::max(largest, std::abs(moved.at(Quantity::intensity, site.location).value -
                                                 clean.at(Quantity::intensity, site.location).value));
        }
        return largest;
    };
    double worst = 0;
    for (const Location place :
         {Location{26.1, 44.43}, {27.18, 45.7}, {26.8, 45.15}, {23.6, 46.77}, towns[0], towns[1]}) {
        worst = std::max(worst, largest_move(std::vector(500, answer_of(place, 9))));
    }
    std::vector<FeltAnswer> noise;
    for (std::size_t i = 0; i < honest.size() / 20; ++i) {
        noise.push_back(
            answer_of(i % 2 == 0 ? anywhere(random) : towns[random() % towns.size()], test::uniform(random, 2, 9)));
    }
    const double by_noise = largest_move(noise);
    MESSAGE("500 false answers move it by ", worst, ", and random ones by ", by_noise);
    CHECK(worst <= 0.3);
    CHECK(by_noise <= 0.3);
}

TEST_CASE("many places that agree overrule a map whose magnitude is far too low, and upper floors count for less") {
    MapInputs inputs{test::vrancea_event()};
    const MapFit truth = fit_of_intensity(inputs);
    inputs.event.magnitude = 4.5;
    std::vector<FeltAnswer> answers;
    for (int town = 0; town < 12; ++town) {
        const Location at{26 + 0.15 * town, 45.2};
        answers.insert(answers.end(), 5, answer_of(at, truth.at(Quantity::intensity, at).value));
    }
    CHECK(pooled_against(fit_of_intensity(inputs), answers).reports.size() == 12);
    CHECK_NEAR(answer_of({}, 7, 10).intensity(), 6, 0.05);
}

TEST_CASE("an answer is not dropped for the questions that it left blank") {
    const Location town{27.18, 45.7};
    std::vector<FeltAnswer> answers(3, answer_of(town, 8));
    answers.push_back({town, {}, 0, {1, 4}});
    CHECK(pooled_against(fit_of_intensity({test::vrancea_event()}), answers).cells.at(0).answers_used == 4);
}

}  // namespace vshake
