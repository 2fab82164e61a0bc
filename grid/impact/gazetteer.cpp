#include "grid/impact/gazetteer.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <string>

#include "core/domain/geodesy.hpp"
#include "grid/impact/counties.hpp"
#include "grid/impact/place_names.hpp"

namespace vshake {
namespace {

constexpr std::size_t landmark_count = 600;
constexpr double max_landmark_km = 300;
constexpr double same_town_km = 3;

}  // namespace

Gazetteer::Gazetteer(const Region& region)
    : region_(region), towns_(region.county_code.empty() ? towns_of(region.places) : region.landmarks) {
    std::ranges::stable_sort(towns_, std::greater(), &Place::population);
    towns_.resize(std::min(towns_.size(), landmark_count));
}

std::optional<Message> Gazetteer::where(Location location) const {
    // A larger town is better known, so one of 16 times the people may be twice as far.
    const auto remoteness = [here = on_sphere(location)](const Place& town) {
        return (distance(here, on_sphere(town.location)) + same_town_km) /
               std::sqrt(std::sqrt(static_cast<double>(town.population) + 1));
    };
    const auto town = std::ranges::min_element(towns_, {}, remoteness);
    if (town == towns_.end() || geodesic_km(town->location, location) > max_landmark_km) {
        return std::nullopt;
    }
    std::string romanian;
    std::string english;
    if (const County* county = county_at(region_, location); county != nullptr && county->code != "B") {
        romanian = fmt::format("jud. {}, ", county->name);
        english = fmt::format("{} county, ", county->name);
    }
    const BilingualText name =
        in_each_language([&](Language language) { return name_abroad(language, town->name, town->country); });
    const Vector3 offset = to_local_km(town->location, location);
    const double km = std::hypot(offset.x, offset.y);
    if (km < same_town_km) {
        return message("near_town", Phrase{romanian, english}, name);
    }
    constexpr std::array<Phrase, 8> directions{
        {{"N", "N"}, {"NE", "NE"}, {"E", "E"}, {"SE", "SE"}, {"S", "S"}, {"SV", "SW"}, {"V", "W"}, {"NV", "NW"}}};
    const long eighth = std::lround(std::atan2(offset.x, offset.y) / radians(45));
    return message("from_town", Phrase{romanian, english}, km, directions.at((eighth + 8) % 8), name);
}

}  // namespace vshake
