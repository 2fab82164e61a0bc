#pragma once

// The empirical fatality model of USGS PAGER (Jaiswal and Wald, 2010), with Romania's rates:
//
//     deaths = scale * sum over places of people * Phi(ln(intensity / theta) / beta)
//     P(deaths <= x) = Phi(ln(x / deaths) / G)
//
// Departures: the scale and G are fitted to vshake's own maps by scripts/fit_casualties.py, and serve every country, as
// the tolls that they were fitted to do. Intensities are decimal; those under 4.5 count for nothing, and those over 9
// as 9. A place's intensity is held to what a team has found there.

#include <array>
#include <optional>
#include <string_view>
#include <vector>

#include "grid/impact/verdict.hpp"

namespace vshake {

struct CasualtyLevel {
    std::string_view name;
    int min_deaths = 0;
    std::optional<int> max_deaths;
    double probability = 0;
};

/// Gives the levels green, yellow, orange and red. The model is too rough for one number of deaths, so none is given.
/// If the stations are far below what the origin predicts, the stations and the origin are taken as equally likely to
/// be right.
std::array<CasualtyLevel, 4> casualty_levels(const std::vector<ShakenPlace>& places, const VerdictBasis& basis = {});

/// The model's fatality rate, averaged over the map's uncertainty, with the intensity limited only to the span that was
/// `found`. Use it to rank places, and not to count deaths.
double expected_harm_rate(double intensity, double sigma, IntensitySpan found = {});

inline constexpr std::string_view casualty_caveat =
    "A rough guide from a few past earthquakes (the USGS PAGER model, refitted to vshake's maps). It knows nothing of "
    "today's buildings or the time of day, and can be wrong by a factor of ten or more. It is not a count of victims.";

}  // namespace vshake
