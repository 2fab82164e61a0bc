#include "grid/impact/counties.hpp"

#include <algorithm>
#include <map>

#include "core/base/input_error.hpp"
#include "core/base/text.hpp"
#include "core/formats/values.hpp"

namespace vshake {
namespace {

constexpr auto romanian_counties =
    std::to_array<County>({{"AB", "Alba"},      {"AR", "Arad"},      {"AG", "Argeș"},
                           {"BC", "Bacău"},     {"BH", "Bihor"},     {"BN", "Bistrița-Năsăud"},
                           {"BT", "Botoșani"},  {"BV", "Brașov"},    {"BR", "Brăila"},
                           {"B", "București"},  {"BZ", "Buzău"},     {"CS", "Caraș-Severin"},
                           {"CL", "Călărași"},  {"CJ", "Cluj"},      {"CT", "Constanța"},
                           {"CV", "Covasna"},   {"DB", "Dâmbovița"}, {"DJ", "Dolj"},
                           {"GL", "Galați"},    {"GR", "Giurgiu"},   {"GJ", "Gorj"},
                           {"HR", "Harghita"},  {"HD", "Hunedoara"}, {"IL", "Ialomița"},
                           {"IS", "Iași"},      {"IF", "Ilfov"},     {"MM", "Maramureș"},
                           {"MH", "Mehedinți"}, {"MS", "Mureș"},     {"NT", "Neamț"},
                           {"OT", "Olt"},       {"PH", "Prahova"},   {"SM", "Satu Mare"},
                           {"SJ", "Sălaj"},     {"SB", "Sibiu"},     {"SV", "Suceava"},
                           {"TR", "Teleorman"}, {"TM", "Timiș"},     {"TL", "Tulcea"},
                           {"VS", "Vaslui"},    {"VL", "Vâlcea"},    {"VN", "Vrancea"}});

}  // namespace

const County* find_county(std::string_view code_or_name) {
    static const auto by_spelling = [] {
        std::map<std::string, const County*, std::less<>> spellings;
        for (const auto& county : romanian_counties) {
            const std::string name = simplified(county.name);
            for (const auto& spelling : {std::string(county.name), lower_case(county.code), name, "judetul" + name,
                                         "jud" + name, "municipiul" + name}) {
                spellings[spelling] = &county;
            }
        }
        return spellings;
    }();
    auto found = by_spelling.find(code_or_name);
    if (found == by_spelling.end()) {
        found = by_spelling.find(simplified(code_or_name));
    }
    return found == by_spelling.end() ? nullptr : found->second;
}

const County* county_of(const Place& place) {
    return place.country == "RO" ? find_county(place.county) : nullptr;
}

bool is_sector_of_bucharest(const Place& place) {
    return lower_case(place.name).find("sector") != std::string::npos && county_of(place) == find_county("B");
}

const County& required_county(const std::string& field, std::string_view code_or_name) {
    const County* county = find_county(code_or_name);
    if (county == nullptr) {
        throw InputError(field,
                         "is " + in_quotes(code_or_name) + "; give a county's code, such as BZ, or B for Bucharest");
    }
    return *county;
}

bool is_inside(const std::vector<Ring>& rings, Location at) {
    bool inside = false;
    for (const auto& ring : rings) {
        for (std::size_t i = 1; i < ring.size(); ++i) {
            const Location a = ring[i - 1];
            const Location b = ring[i];
            inside ^= (a.lat > at.lat) != (b.lat > at.lat) &&
                      at.lon < a.lon + (b.lon - a.lon) * (at.lat - a.lat) / (b.lat - a.lat);
        }
    }
    return inside;
}

const County* county_at(const Region& region, Location location) {
    constexpr double widest_commune_deg = 0.6;
    for (const auto& place : region.places) {
        if (std::abs(place.location.lon - location.lon) < widest_commune_deg &&
            std::abs(place.location.lat - location.lat) < widest_commune_deg &&
            std::ranges::any_of(place.outline, [&](const auto& polygon) { return is_inside(polygon, location); })) {
            return county_of(place);
        }
    }
    const auto found = std::ranges::find_if(
        region.shapes, [&](const Shape& shape) { return shape.layer == "county" && is_inside(shape.lines, location); });
    return found == region.shapes.end() ? nullptr : find_county(found->name);
}

Region only_county(const Region& region, const County& county) {
    Region narrowed = region;
    narrowed.county_code = county.code;
    narrowed.landmarks = towns_of(region.places);
    std::erase_if(narrowed.places, [&](const Place& place) { return county_of(place) != &county; });
    if (narrowed.places.empty()) {
        throw InputError("county", "has no place in this server's list of places");
    }
    return narrowed;
}

Bounds bounds_of(const std::vector<const Place*>& places) {
    const Location first = places.at(0)->location;
    Bounds bounds{first.lon, first.lat, first.lon, first.lat};
    const auto include = [&](Location at) {
        bounds = {std::min(bounds.west, at.lon), std::min(bounds.south, at.lat), std::max(bounds.east, at.lon),
                  std::max(bounds.north, at.lat)};
    };
    for (const Place* place : places) {
        include(place->location);
        for (const auto& polygon : place->outline) {
            std::ranges::for_each(polygon.at(0), include);
        }
    }
    return bounds;
}

std::vector<Place> towns_of(const std::vector<Place>& places) {
    constexpr Location centre_of_bucharest{26.1063, 44.4323};
    const County* capital = find_county("B");
    Place city{std::string(capital->name), "RO", std::string(capital->name), centre_of_bucharest};
    std::vector<Place> towns;
    for (const auto& place : places) {
        if (is_sector_of_bucharest(place)) {
            city.population += place.population;
        } else {
            towns.push_back({place.name, place.country, place.county, place.location, place.population, place.siruta});
        }
    }
    if (city.population > 0) {
        towns.push_back(std::move(city));
    }
    return towns;
}

}  // namespace vshake
