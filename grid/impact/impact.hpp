#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <numeric>
#include <string>
#include <vector>

#include "core/base/json_fwd.hpp"
#include "grid/impact/checks.hpp"
#include "grid/impact/counties.hpp"
#include "grid/impact/region.hpp"
#include "grid/numerics/lattice.hpp"

namespace vshake {

/// People by the degree that the map gives their place.
struct Exposure {
    std::array<std::int64_t, 12> people{};  ///< degree I first

    std::int64_t at(int degree) const { return people.at(degree - 1); }
    std::int64_t from(int degree) const {
        return std::accumulate(people.begin() + degree - 1, people.end(), std::int64_t{0});
    }
    std::int64_t total() const { return from(1); }
};

/// A mean and its 90 % range, held to 1..12. They are rounded to 0.01 before anything is counted, so that every table
/// agrees with every other.
struct LikelyIntensity {
    double intensity = 0;
    double low = 0;
    double high = 0;
};

LikelyIntensity likely_intensity(const Lattice& lattice, const Field& intensity, Location location);

struct ShakenPlace : LikelyIntensity {
    const Place* place = nullptr;
    double harm = 0;   ///< its people times expected_harm_rate(); only for ranking
    int priority = 0;  ///< by harm; 1 is the first
    double sigma = 0;
    CheckState check;
};

inline bool has_findings(const std::vector<ShakenPlace>& places) {
    return std::ranges::any_of(places, [](const ShakenPlace& one) { return one.check.finding.has_value(); });
}

struct CountryImpact {
    std::string country;
    Exposure exposure;
};

struct CountyImpact {
    std::string country;
    std::string name;
    Exposure exposure;
    double max_intensity = 0;   ///< of its places
    double mean_intensity = 0;  ///< weighted by population
    double harm = 0;
    int priority = 0;
    std::vector<ShakenPlace> places;     ///< worst first
    const County* in_romania = nullptr;  ///< null abroad, or if the name is of no known county
};

struct Impact {
    std::vector<ShakenPlace> places;       ///< worst first
    std::vector<CountyImpact> counties;    ///< by max_intensity, worst first
    std::vector<CountryImpact> countries;  ///< the most populous first
    Exposure exposure;
    std::int64_t population_outside_grid = 0;  ///< of places that the map does not cover, which nothing above counts
};

/// The result points into `places`. The checks must name their places as that list does.
Impact assess_impact(const Lattice& lattice, const Field& intensity, const std::vector<Place>& places,
                     const std::vector<Check>& checks = {});

/// Gives the first few places or counties, by priority.
template <typename Ranked>
std::vector<Ranked> first_by_priority(std::vector<Ranked> list, std::size_t count) {
    std::ranges::sort(list, {}, &Ranked::priority);
    list.resize(std::min(list.size(), count));
    return list;
}

Json to_json(const ShakenPlace& shaken);

}  // namespace vshake
