#include "grid/impact/impact.hpp"

#include <algorithm>
#include <map>
#include <tuple>

#include "core/base/json.hpp"
#include "core/base/statistics.hpp"
#include "core/domain/quantity.hpp"
#include "grid/impact/casualties.hpp"
#include "grid/impact/counties.hpp"
#include "grid/impact/place_names.hpp"

namespace vshake {
namespace {

double to_hundredths(double intensity) {
    // Rounding must not reach the next degree: the zones show 5.497 as V, so it is listed as 5.49.
    const double hundredths = std::round(std::clamp(intensity, 1.0, 12.0) * 100);
    return std::min(hundredths, degree_of(intensity) * 100.0 + 49) / 100;
}

Exposure exposure_of(const std::vector<ShakenPlace>& places) {
    Exposure exposure;
    for (const auto& shaken : places) {
        exposure.people.at(degree_of(shaken.intensity) - 1) += shaken.place->population;
    }
    return exposure;
}

/// `places` are worst first. Where nobody lives in any of them, they weigh the same.
CountyImpact impact_on_county(const std::vector<ShakenPlace>& places) {
    const ShakenPlace& worst = places.front();
    CountyImpact county{worst.place->country, worst.place->county, exposure_of(places), worst.intensity};
    const bool is_empty = county.exposure.total() == 0;
    double sum = 0;
    double weights = 0;
    for (const auto& shaken : places) {
        const double weight = is_empty ? 1 : static_cast<double>(shaken.place->population);
        sum += weight * shaken.intensity;
        weights += weight;
        county.harm += shaken.harm;
    }
    county.places = places;
    county.in_romania = county_of(*worst.place);
    county.mean_intensity = to_hundredths(sum / weights);
    return county;
}

template <typename Ranked>
void set_priorities(std::vector<Ranked>& list) {
    std::vector<Ranked*> order;
    std::ranges::transform(list, std::back_inserter(order), [](Ranked& one) { return &one; });
    std::ranges::stable_sort(order, std::greater(), &Ranked::harm);
    for (std::size_t i = 0; i < order.size(); ++i) {
        order[i]->priority = static_cast<int>(i) + 1;
    }
}

}  // namespace

LikelyIntensity likely_intensity(const Lattice& lattice, const Field& intensity, Location location) {
    const double mean = interpolate(lattice, intensity.value, location);
    const double reach = sigmas_of_likely_range * interpolate(lattice, intensity.sigma, location);
    return {to_hundredths(mean), to_hundredths(mean - reach), to_hundredths(mean + reach)};
}

Json to_json(const ShakenPlace& shaken) {
    const Place& place = *shaken.place;
    const County* county = county_of(place);
    return with_romanian_name({{"name", place.name},
                               {"country", place.country},
                               {"county", place.county},
                               {"lon", place.location.lon},
                               {"lat", place.location.lat},
                               {"population", place.population},
                               {"intensity", shaken.intensity},
                               {"intensity_low", shaken.low},
                               {"intensity_high", shaken.high},
                               {"priority", shaken.priority},
                               {"county_code", county == nullptr ? Json() : Json(county->code)},
                               {"siruta", place.siruta.empty() ? Json() : Json(place.siruta)},
                               {"check", shaken.check.is_checked() ? Json(shaken.check.name()) : Json()},
                               {"finding", shaken.check.finding ? Json(name_of(*shaken.check.finding)) : Json()},
                               {"earth_houses", place.buildings ? Json(place.buildings->earth_houses) : Json()},
                               {"pre_1977_blocks", place.buildings ? Json(place.buildings->pre_1977_blocks) : Json()}});
}

Impact assess_impact(const Lattice& lattice, const Field& intensity, const std::vector<Place>& places,
                     const std::vector<Check>& checks) {
    std::map<std::tuple<double, double, std::string_view>, CheckState> states;
    for (const auto& [place, state] : checks) {
        states[{place.location.lon, place.location.lat, place.name}] = state;
    }
    Impact impact;
    const Bounds bounds = lattice.pixel_bounds();
    for (const auto& place : places) {
        if (bounds.contains(place.location)) {
            const LikelyIntensity likely = likely_intensity(lattice, intensity, place.location);
            const double sigma = interpolate(lattice, intensity.sigma, place.location);
            const auto found = states.find({place.location.lon, place.location.lat, place.name});
            const CheckState check = found == states.end() ? CheckState() : found->second;
            const double rate = expected_harm_rate(likely.intensity, sigma, check.span());
            impact.places.push_back({likely, &place, static_cast<double>(place.population) * rate, 0, sigma, check});
        } else {
            impact.population_outside_grid += place.population;
        }
    }
    std::ranges::stable_sort(impact.places, std::greater(), [](const ShakenPlace& shaken) {
        return std::pair(shaken.intensity, shaken.place->population);
    });
    set_priorities(impact.places);
    impact.exposure = exposure_of(impact.places);

    std::map<std::string_view, std::vector<ShakenPlace>> by_country;
    std::map<std::pair<std::string_view, std::string_view>, std::vector<ShakenPlace>> by_county;
    for (const auto& shaken : impact.places) {
        by_country[shaken.place->country].push_back(shaken);
        if (!shaken.place->county.empty()) {
            by_county[{shaken.place->country, shaken.place->county}].push_back(shaken);
        }
    }
    for (const auto& [country, members] : by_country) {
        impact.countries.push_back({std::string(country), exposure_of(members)});
    }
    for (const auto& [key, members] : by_county) {
        impact.counties.push_back(impact_on_county(members));
    }
    std::ranges::stable_sort(impact.countries, std::greater(),
                             [](const CountryImpact& country) { return country.exposure.total(); });
    std::ranges::stable_sort(impact.counties, std::greater(), [](const CountyImpact& county) {
        return std::pair(county.max_intensity, county.mean_intensity);
    });
    set_priorities(impact.counties);
    return impact;
}

}  // namespace vshake
