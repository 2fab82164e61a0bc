#include "grid/mapping/felt_cells.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>

#include "core/base/json.hpp"
#include "core/base/statistics.hpp"

namespace vshake {
namespace {

constexpr double cell_lon_deg = 0.125;
constexpr double cell_lat_deg = 0.09;
constexpr int least_answers = 3;
/// The map takes this many of the fullest cells as they are, and the rest in squares four times as wide.
constexpr std::size_t max_fine_cells = 250;
constexpr int coarse_cell_factor = 4;
/// However many answer, the scale's own error remains.
constexpr double uncalibrated_sigma = 0.6;
constexpr double farthest_answer_from_map = 2.5;
constexpr double farthest_answer_from_median = 2;
constexpr double farthest_cell_from_map = 1.5;
constexpr std::size_t cells_to_overrule_map = 10;
/// No place counts as more answers than this in judging the map, so that one cannot outvote the rest.
constexpr std::size_t max_votes = 20;
/// The last index is the damage. From this value on, it means fallen masonry or worse.
constexpr float heavy_damage_index = 2;

using Square = std::pair<int, int>;
using Answers = std::vector<const FeltAnswer*>;

Square square_at(Location at, int factor) {
    return {static_cast<int>(std::floor(at.lat / cell_lat_deg / factor)),
            static_cast<int>(std::floor(at.lon / cell_lon_deg / factor))};
}

/// Upper floors sway more than the ground does. These figures are round estimates, and were not fitted to data.
double excess_of_floor(int floor) {
    return std::clamp(0.15 * (floor - 1), 0.0, 1.0);
}

double on_the_ground(double intensity, double excess) {
    return intensity < 2 ? intensity : std::max(intensity - excess, 2.0);
}

/// A blank could have been any answer, so this gives the intensity nearest to `expected` that the person may have
/// meant.
double intensity_towards(const FeltAnswer& answer, double expected) {
    FeltAnswer highest = answer;
    for (std::size_t i = 0; i < highest.indices.size(); ++i) {
        highest.indices.at(i) = highest.indices.at(i).value_or(dyfi_2011::indices.at(i).max);
    }
    return std::max(answer.intensity(), std::min(expected, highest.intensity()));
}

double median_intensity(const Answers& answers, double expected) {
    std::vector<double> intensities;
    std::ranges::transform(answers, std::back_inserter(intensities),
                           [&](const FeltAnswer* answer) { return intensity_towards(*answer, expected); });
    return median_of(intensities);
}

Location middle_of(const Answers& answers) {
    Location sum;
    for (const FeltAnswer* answer : answers) {
        sum = {sum.lon + answer->location.lon, sum.lat + answer->location.lat};
    }
    const auto count = static_cast<double>(answers.size());
    return {rounded(sum.lon / count, 2), rounded(sum.lat / count, 2)};
}

double pooled_intensity(const Answers& answers) {
    dyfi_2011::Tally tally;
    double excess = 0;
    for (const FeltAnswer* answer : answers) {
        tally.add(answer->indices);
        excess += excess_of_floor(answer->floor) / static_cast<double>(answers.size());
    }
    return rounded(on_the_ground(tally.intensity(), excess), 1);
}

struct CellAnswers {
    FeltCell cell;
    Answers answers;
    Estimate expected;
};

/// If most places disagree with the map in the same way, it is the map that is wrong, as after a poor first magnitude.
double common_offset(const std::vector<CellAnswers>& places) {
    std::vector<double> votes;
    std::size_t voters = 0;
    for (const auto& place : places) {
        if (!place.cell.is_set_aside && place.cell.answers >= least_answers) {
            votes.insert(votes.end(), std::min(place.answers.size(), max_votes),
                         median_intensity(place.answers, place.expected.value) - place.expected.value);
            ++voters;
        }
    }
    return voters < cells_to_overrule_map ? 0 : median_of(votes);
}

/// Drops the answers that fit neither the map nor their neighbours, and then all of them if the rest still do not fit.
void screen_answers(CellAnswers& place, double offset) {
    // The questionnaire tells nothing apart below 2 or above 9.
    const double expected = std::clamp(place.expected.value + offset, 2.0, 9.0);
    const auto drop_beyond = [&](double centre, double reach) {
        std::erase_if(place.answers, [&](const FeltAnswer* answer) {
            return std::abs(intensity_towards(*answer, centre) - centre) > reach;
        });
    };
    drop_beyond(expected, std::max(farthest_answer_from_map, 3 * place.expected.sigma));
    if (!place.answers.empty()) {
        drop_beyond(median_intensity(place.answers, expected), farthest_answer_from_median);
    }
    if (!place.answers.empty()) {
        place.cell.intensity = pooled_intensity(place.answers);
    }
    if (place.cell.is_set_aside || std::abs(place.cell.intensity.value_or(expected) - expected) >
                                       std::max(farthest_cell_from_map, 2.5 * place.expected.sigma)) {
        place.answers.clear();
    }
    place.cell.answers_used = static_cast<int>(place.answers.size());
}

}  // namespace

double FeltAnswer::intensity() const {
    dyfi_2011::Tally tally;
    tally.add(indices);
    return on_the_ground(tally.intensity(), excess_of_floor(floor));
}

PooledAnswers pool_answers(const std::vector<const FeltAnswer*>& answers, const std::set<std::string>& set_aside,
                           const std::function<Estimate(Location)>& expected) {
    std::map<Square, Answers> by_square;
    for (const FeltAnswer* answer : answers) {
        by_square[square_at(answer->location, 1)].push_back(answer);
    }
    std::vector<CellAnswers> places;
    for (auto& [square, members] : by_square) {
        const std::string name = fmt::format("{}_{}", square.first, square.second);
        const Location centre{(square.second + 0.5) * cell_lon_deg, rounded((square.first + 0.5) * cell_lat_deg, 3)};
        const Estimate there = expected(middle_of(members));
        places.push_back({{name, centre, static_cast<int>(members.size()), 0, std::nullopt, set_aside.contains(name)},
                          std::move(members),
                          there});
    }
    std::ranges::stable_sort(places, std::greater(), [](const CellAnswers& place) { return place.cell.answers; });
    const double offset = common_offset(places);
    PooledAnswers pooled;
    const auto add_report = [&](const std::string& name, const Answers& members) {
        pooled.reports.push_back({std::string(felt_cell_prefix) + name, middle_of(members), pooled_intensity(members),
                                  uncalibrated_sigma, static_cast<int>(members.size())});
    };
    std::map<Square, Answers> leftovers;
    for (auto& place : places) {
        for (const FeltAnswer* answer : place.answers) {
            if (answer->indices.back() >= heavy_damage_index && !place.cell.is_set_aside) {
                pooled.heavy_damage.push_back(answer->location);
            }
        }
        screen_answers(place, offset);
        pooled.cells.push_back(place.cell);
        if (place.cell.answers_used >= least_answers && pooled.reports.size() < max_fine_cells) {
            add_report(place.cell.name, place.answers);
        } else if (place.cell.answers_used >= least_answers) {
            std::ranges::copy(place.answers,
                              std::back_inserter(leftovers[square_at(place.cell.location, coarse_cell_factor)]));
        }
    }
    for (const auto& [square, members] : leftovers) {
        add_report(fmt::format("{}_{} wide", square.first, square.second), members);
    }
    return pooled;
}

}  // namespace vshake
