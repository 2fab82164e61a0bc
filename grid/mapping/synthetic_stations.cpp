#include "grid/mapping/synthetic_stations.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <random>

#include "core/base/json.hpp"
#include "grid/impact/counties.hpp"
#include "grid/prediction/prediction.hpp"

namespace vshake {
namespace {

constexpr std::size_t synthetic_station_count = 80;
constexpr double synthetic_spacing_km = 30;
constexpr double synthetic_reach_km = 350;
constexpr double strong_motion_km_s = 3.5;

}  // namespace

std::vector<Station> synthetic_stations(const Event& event, const MapSettings& settings, const Region& region,
                                        std::uint32_t seed) {
    const Prediction prediction(event, settings);
    auto places = towns_of(region.places);
    std::ranges::stable_sort(places, std::greater<>(), &Place::population);
    std::mt19937 random(seed);
    const auto scatter_log10 = [&](double sigma) { return std::normal_distribution<double>(0, sigma)(random); };
    const double event_term = scatter_log10(0.08);

    std::vector<Station> stations;
    for (const auto& place : places) {
        const SourceDistances distances = prediction.source().distances_to(place.location);
        const auto is_near = [&](const Station& other) {
            return geodesic_km(other.location, place.location) < synthetic_spacing_km;
        };
        if (stations.size() == synthetic_station_count || distances.epicentral_km > synthetic_reach_km ||
            std::ranges::any_of(stations, is_near)) {
            continue;
        }
        const double site_term = event_term + scatter_log10(0.15);
        const auto peak = [&](Quantity quantity) {
            return std::min(
                info_of(quantity).max,
                rounded_to_digits(
                    std::pow(10.0, prediction.at(quantity, place.location) + site_term + scatter_log10(0.07)), 3));
        };
        Station& station = stations.emplace_back();
        station.code = fmt::format("SYN{:02}", stations.size());
        station.name = place.name + " (synthetic)";
        station.source = "exercise";
        station.location = place.location;
        station.motion[Quantity::pga] = peak(Quantity::pga);
        station.motion[Quantity::pgv] = peak(Quantity::pgv);
        const double delay_s =
            distances.hypocentral_km / strong_motion_km_s + std::uniform_real_distribution<double>(5, 40)(random);
        station.time = event.time + std::chrono::seconds(std::lround(delay_s));
    }
    return stations;
}

}  // namespace vshake
