#pragma once

// The empirical fatality model of USGS PAGER:
//
//     deaths = sum over degrees V..IX of people * Phi(ln(degree / theta) / beta)    higher degrees count as IX
//     P(deaths <= x) = Phi(ln(x / deaths) / G)
//
// Departures: it was fitted to MMI maps, and is given MSK. Several countries' deaths are added, and take the G of
// the country with the most. A country with no coefficients here takes those of Moldova, Bulgaria, Serbia and Hungary.

#include <array>
#include <optional>
#include <string_view>
#include <vector>

#include "grid/impact/impact.hpp"

namespace vshake {

struct CasualtyLevel {
    std::string_view name;
    int min_deaths = 0;
    std::optional<int> max_deaths;
    double probability = 0;
};

/// Green, yellow, orange and red. The model is too rough for one number of deaths, so none is given.
std::array<CasualtyLevel, 4> casualty_levels(const std::vector<CountryImpact>& countries);

inline constexpr std::string_view casualty_caveat =
    "A rough guide from past earthquakes (the USGS PAGER empirical model, fitted to MMI and not MSK maps). It knows "
    "nothing of today's buildings or the time of day, can be wrong by a factor of ten or more, and overstates the "
    "earthquakes of 1977 and 1990. It is not a count of victims.";

}  // namespace vshake
