#include "grid/impact/casualties.hpp"

#include <algorithm>

#include "core/base/statistics.hpp"

namespace vshake {
namespace {

struct FatalityModel {
    double theta;
    double beta;
    double g;
};

FatalityModel fatality_model_of(std::string_view country) {
    if (country == "RO") {
        return {17.475254, 0.239192, 2.5};
    }
    if (country == "UA") {
        return {24.800128, 0.310575, 1.687952};
    }
    return {16.216302, 0.217225, 1.813412};
}

double median_deaths(const FatalityModel& model, const Exposure& exposure) {
    double deaths = 0;
    for (int degree = 5; degree <= 12; ++degree) {
        const double rate = normal_below(std::log(std::min(degree, 9) / model.theta) / model.beta);
        deaths += static_cast<double>(exposure.at(degree)) * rate;
    }
    return deaths;
}

}  // namespace

std::array<CasualtyLevel, 4> casualty_levels(const std::vector<CountryImpact>& countries) {
    double total = 0;
    double most = 0;
    double g = 0;
    for (const auto& country : countries) {
        const FatalityModel model = fatality_model_of(country.country);
        const double deaths = median_deaths(model, country.exposure);
        total += deaths;
        if (deaths > most) {
            most = deaths;
            g = model.g;
        }
    }
    std::array<CasualtyLevel, 4> levels{{{"green", 0, 0}, {"yellow", 1, 99}, {"orange", 100, 999}, {"red", 1000}}};
    double below = 0;
    for (auto& level : levels) {
        const double within =
            level.max_deaths && total > 0 ? normal_below(std::log((*level.max_deaths + 1) / total) / g) : 1;
        level.probability = within - below;
        below = within;
    }
    return levels;
}

}  // namespace vshake
