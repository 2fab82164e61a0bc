#include "grid/impact/casualties.hpp"

#include "core/base/statistics.hpp"

namespace vshake {
namespace {

constexpr double fatality_theta = 17.475254;
constexpr double fatality_beta = 0.239192;
constexpr double fatality_scale = 0.1;
constexpr double fatality_g = 2;

double fatality_rate(double intensity) {
    return normal_below(std::log(std::max(intensity, 1.0) / fatality_theta) / fatality_beta);
}

double deaths_at(const ShakenPlace& shaken, double added_degrees) {
    const IntensitySpan found = shaken.check.span();
    const double intensity = std::clamp(shaken.intensity + added_degrees, found.least, found.most);
    return intensity < 4.5 ? 0
                           : fatality_scale * static_cast<double>(shaken.place->population) *
                                 fatality_rate(std::min(intensity, 9.0));
}

}  // namespace

double expected_harm_rate(double intensity, double sigma, IntensitySpan found) {
    // Gauss-Hermite quadrature of five points, for a standard normal.
    constexpr std::array<std::pair<double, double>, 5> points{
        {{-2.856970, 0.011257}, {-1.355626, 0.222076}, {0, 0.533334}, {1.355626, 0.222076}, {2.856970, 0.011257}}};
    double rate = 0;
    for (const auto& [offset, weight] : points) {
        rate += weight * fatality_rate(std::clamp(intensity + offset * sigma, found.least, found.most));
    }
    return rate;
}

std::array<CasualtyLevel, 4> casualty_levels(const std::vector<ShakenPlace>& places, const VerdictBasis& basis) {
    double by_map = 0;
    double by_origin = 0;
    for (const auto& shaken : places) {
        by_map += deaths_at(shaken, 0);
        by_origin += deaths_at(shaken, basis.shortfall_at(*shaken.place));
    }
    std::array<CasualtyLevel, 4> levels{{{"green", 0, 0}, {"yellow", 1, 99}, {"orange", 100, 999}, {"red", 1000}}};
    double below = 0;
    for (auto& level : levels) {
        const auto chance_within = [&](double deaths) {
            return level.max_deaths && deaths > 0
                       ? normal_below(std::log((*level.max_deaths + 1) / deaths) / fatality_g)
                       : 1;
        };
        const double within = (chance_within(by_map) + chance_within(by_origin)) / 2;
        level.probability = within - below;
        below = within;
    }
    return levels;
}

}  // namespace vshake
