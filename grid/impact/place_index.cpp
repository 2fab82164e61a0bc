#include "grid/impact/place_index.hpp"

#include <algorithm>

#include "core/base/json.hpp"
#include "core/domain/geodesy.hpp"
#include "core/formats/geojson_features.hpp"
#include "grid/impact/unit_names.hpp"

namespace vshake {

PlaceName name_of(const Place& place) {
    return {std::string(county_of(place)->code), place.name, place.siruta, place.location};
}

Json to_json(const PlaceName& place) {
    return {{"county_code", place.county_code},
            {"place", place.name},
            {"siruta", place.siruta.empty() ? Json() : Json(place.siruta)},
            {"lon", place.location.lon},
            {"lat", place.location.lat}};
}

PlaceName place_name_from_json(const Json& json) {
    return {json.at("county_code"), json.at("place"), text_of(json, "siruta"), {json.at("lon"), json.at("lat")}};
}

PlaceIndex::PlaceIndex(const std::vector<Place>& places) {
    for (const auto& place : places) {
        by_lat_.emplace(place.location.lat, &place);
        if (const County* county = county_of(place)) {
            by_name_[{county, UnitName(county, place.name).key}].push_back(&place);
            by_siruta_[place.siruta] = &place;
        }
    }
    by_siruta_.erase("");
}

const Place* PlaceIndex::with_siruta(const std::string& siruta) const {
    const auto found = by_siruta_.find(siruta);
    return found == by_siruta_.end() ? nullptr : found->second;
}

std::vector<const Place*> PlaceIndex::named(const County& county, const std::string& name) const {
    const auto found = by_name_.find({&county, UnitName(&county, name).key});
    return found == by_name_.end() ? std::vector<const Place*>() : found->second;
}

PlaceName PlaceIndex::current(const PlaceName& place) const {
    if (const Place* coded = with_siruta(place.siruta)) {
        return name_of(*coded);
    }
    const auto namesakes = named(required_county("county", place.county_code), place.name);
    const auto gap = [&](const Place* one) { return distance(on_sphere(one->location), on_sphere(place.location)); };
    const Place* found = namesakes.empty() ? nearest(place.location) : std::ranges::min(namesakes, {}, gap);
    return found != nullptr && county_of(*found)->code == place.county_code ? name_of(*found) : place;
}

const Place* PlaceIndex::nearest(Location location) const {
    double least_km = 15;
    const double reach_deg = least_km / radians(earth_radius_km);
    const Place* found = nullptr;
    for (auto one = by_lat_.lower_bound(location.lat - reach_deg);
         one != by_lat_.end() && one->first <= location.lat + reach_deg; ++one) {
        const Location at = one->second->location;
        const double km = radians(earth_radius_km) *
                          std::hypot(at.lat - location.lat, (at.lon - location.lon) * std::cos(radians(at.lat)));
        if (km < least_km) {
            least_km = km;
            found = one->second;
        }
    }
    return found != nullptr && county_of(*found) != nullptr ? found : nullptr;
}

}  // namespace vshake
