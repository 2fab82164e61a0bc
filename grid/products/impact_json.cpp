#include "grid/products/impact_json.hpp"

#include "core/base/json.hpp"
#include "grid/impact/casualties.hpp"
#include "grid/impact/consequences.hpp"
#include "grid/impact/counties.hpp"
#include "grid/impact/impact.hpp"
#include "grid/impact/outline.hpp"
#include "grid/impact/place_names.hpp"
#include "grid/products/common/geojson.hpp"
#include "grid/products/common/wording.hpp"

namespace vshake {
namespace {

Json degrees_json(const Exposure& exposure) {
    Json degrees = Json::array();
    for (int degree = 1; degree <= 12; ++degree) {
        degrees.push_back({{"degree", degree}, {"population", exposure.at(degree)}});
    }
    return degrees;
}

Json places_json(const std::vector<ShakenPlace>& places) {
    Json list = Json::array();
    for (const auto& shaken : places) {
        list.push_back(to_json(shaken));
    }
    return list;
}

std::vector<ShakenPlace> largest_worst_first(std::vector<ShakenPlace> places) {
    std::ranges::stable_sort(places, std::greater(), [](const ShakenPlace& one) { return one.place->population; });
    places.resize(std::min(places.size(), listed_town_count));
    std::ranges::stable_sort(places, std::greater(), &ShakenPlace::intensity);
    return places;
}

Json bounds_json(const std::vector<ShakenPlace>& members) {
    std::vector<const Place*> places;
    std::ranges::transform(members, std::back_inserter(places), &ShakenPlace::place);
    const Bounds bounds = bounds_of(places);
    return {bounds.west, bounds.south, bounds.east, bounds.north};
}

Json casualty_levels_json(const std::vector<ShakenPlace>& places, const VerdictBasis& basis) {
    Json levels = Json::array();
    for (const auto& level : casualty_levels(places, basis)) {
        levels.push_back({{"level", level.name},
                          {"min_deaths", level.min_deaths},
                          {"max_deaths", or_null(level.max_deaths)},
                          {"probability", rounded(level.probability, 4)}});
    }
    return levels;
}

Json credited_label(const PublishedMap& map, const Region& region) {
    Json json = to_json(map.label());
    json["places_source"] = places_credit(region, Language::english);
    if (!region.county_code.empty()) {
        json["county_code"] = region.county_code;
    }
    return json;
}

}  // namespace

std::string make_impact_json(const PublishedMap& map, const Region& region) {
    const Impact impact = map.impact_on(region.places);
    Json json = credited_label(map, region);
    json["population_total"] = impact.exposure.total();
    json["population_vi_or_more"] = impact.exposure.from(6);
    json["population_outside_grid"] = impact.population_outside_grid;
    json["population_note"] = population_note(region, Language::english);
    json["degrees"] = degrees_json(impact.exposure);
    json["countries"] = Json::array();
    for (const auto& country : impact.countries) {
        json["countries"].push_back({{"country", country.country},
                                     {"population", country.exposure.total()},
                                     {"population_vi_or_more", country.exposure.from(6)},
                                     {"degrees", degrees_json(country.exposure)}});
    }
    json["counties"] = Json::array();
    for (const auto& county : impact.counties) {
        const County* known = county.in_romania;
        json["counties"].push_back(
            with_romanian_name({{"country", county.country},
                                {"name", county.name},
                                {"population", county.exposure.total()},
                                {"max_intensity", county.max_intensity},
                                {"mean_intensity", county.mean_intensity},
                                {"population_vi_or_more", county.exposure.from(6)},
                                {"code", known == nullptr ? Json() : Json(known->code)},
                                {"priority", county.priority},
                                {"verdict", to_json(verdict_of(county.places, map.verdict_basis()), region.actions)},
                                {"bounds", bounds_json(county.places)},
                                {"consequences", to_json(consequences_of(county.places, map.verdict_basis()))},
                                {"casualty_levels", casualty_levels_json(county.places, map.verdict_basis())}}));
    }
    json["casualties"] = {{"levels", casualty_levels_json(impact.places, map.verdict_basis())},
                          {"caveat", casualty_caveat}};
    json["consequences"] = to_json(consequences_in_romania(impact.places, map.verdict_basis()));
    json["consequences_basis"] = to_json(consequences_basis(impact.places));
    json["verdict"] = to_json(verdict_of(impact.places, map.verdict_basis()), region.actions);
    json["first_places"] = places_json(first_by_priority(impact.places, 10));
    json["places"] = places_json(largest_worst_first(impact.places));
    return to_text(json);
}

std::string make_places_json(const PublishedMap& map, const Region& region) {
    Json json = credited_label(map, region);
    json["places"] = places_json(map.impact_on(region.places).places);
    return to_text(json);
}

std::string make_places_geojson(const PublishedMap& map, const Region& region) {
    const Impact impact = map.impact_on(region.places);
    const auto feature_at = [&](std::size_t i) {
        const Place& place = *impact.places[i].place;
        return place.outline.empty()
                   ? geojson_feature("Point", Json::array({place.location.lon, place.location.lat}),
                                     to_json(impact.places[i]))
                   : geojson_feature("MultiPolygon", coordinates_of_polygons(place.outline), to_json(impact.places[i]));
    };
    return geojson_collection(impact.places.size(), feature_at, map.label());
}

}  // namespace vshake
