#include "grid/impact/census_join.hpp"

#include <fmt/format.h>
#include <glib.h>

#include <algorithm>
#include <array>
#include <cstdint>
#include <functional>
#include <map>
#include <numeric>
#include <utility>

#include "core/base/json.hpp"
#include "core/base/text.hpp"
#include "core/formats/values.hpp"
#include "grid/impact/outline.hpp"
#include "grid/impact/place_list.hpp"

namespace vshake {
namespace {

/// Where the census gives Bucharest whole, it is shared out as the rough list's sectors are.
std::vector<CensusUnit> with_sectors(const std::vector<CensusUnit>& census, const std::vector<Place>& rough) {
    std::vector<CensusUnit> units;
    for (const auto& unit : census) {
        if (unit.county->code != "B" || unit.key.starts_with("sector")) {
            units.push_back(unit);
            continue;
        }
        std::vector<Place> sectors;
        std::ranges::copy_if(rough, std::back_inserter(sectors),
                             [&](const Place& place) { return county_of(place) == unit.county; });
        const std::int64_t total = std::transform_reduce(sectors.begin(), sectors.end(), std::int64_t{0}, std::plus(),
                                                         std::mem_fn(&Place::population));
        // Each share is a difference of running sums, so that rounding loses nobody.
        const auto share_of = [&](std::int64_t part) {
            return part * unit.population / std::max<std::int64_t>(total, 1);
        };
        std::int64_t before = 0;
        for (const auto& sector : sectors) {
            units.push_back({{unit.county, sector.name}, share_of(before + sector.population) - share_of(before)});
            before += sector.population;
        }
    }
    return units;
}

/// Finds the most populous place that passes the test; null if none does.
const Place* largest_place(const std::vector<const Place*>& largest_first,
                           const std::function<bool(const Place&)>& test) {
    const auto found = std::ranges::find_if(largest_first, [&](const Place* place) { return test(*place); });
    return found == largest_first.end() ? nullptr : *found;
}

/// Turns "BAIA DE ARIEȘ" into "Baia de Arieș", and leaves a name that has small letters as it is.
std::string in_title_case(const std::string& name) {
    if (std::ranges::any_of(name, [](char letter) { return letter >= 'a' && letter <= 'z'; })) {
        return name;
    }
    std::string text;
    bool starts_word = true;
    for (const char* letter = name.c_str(); *letter != 0; letter = g_utf8_next_char(letter)) {
        const gunichar capital = g_utf8_get_char(letter);
        std::array<char, 8> bytes{};
        text.append(bytes.data(), g_unichar_to_utf8(starts_word ? capital : g_unichar_tolower(capital), bytes.data()));
        starts_word = g_unichar_isalpha(capital) == 0;
    }
    for (const char* word : {" De ", " Din ", " Pe ", " Cu ", " Lui ", " Sub ", " Cel "}) {
        text = replaced(text, word, lower_case(word));
    }
    return text;
}

}  // namespace

JoinedPlaces join_census(const std::vector<CensusUnit>& census, const std::vector<Boundary>& boundaries,
                         const std::vector<Place>& rough) {
    std::map<const County*, std::vector<const Place*>> seats;
    for (const auto& place : rough) {
        seats[county_of(place)].push_back(&place);
    }
    for (auto& entry : seats) {
        std::ranges::stable_sort(entry.second, std::greater(), &Place::population);
    }
    const auto units = with_sectors(census, rough);
    const auto paired = pair_up({units.begin(), units.end()}, {boundaries.begin(), boundaries.end()});
    JoinedPlaces result;
    for (std::size_t i = 0; i < units.size(); ++i) {
        const CensusUnit& unit = units[i];
        const auto& near = seats[unit.county];
        const std::string label = fmt::format("{} ({})", in_quotes(unit.name), unit.county->code);
        Place place{in_title_case(unit.name), "RO", std::string(unit.county->name), {}, unit.population};
        const Place* namesake = largest_place(near, [&](const Place& one) { return simplified(one.name) == unit.key; });
        if (const auto index = paired[i]) {
            const Boundary* boundary = &boundaries[*index];
            const auto is_within = [&](const Place& one) {
                return std::ranges::any_of(boundary->outline,
                                           [&](const auto& rings) { return is_inside(rings, one.location); });
            };
            const Place* seat = namesake != nullptr && is_within(*namesake) ? namesake : largest_place(near, is_within);
            place.location = seat == nullptr ? boundary->inner_point : seat->location;
            // The census drops some diacritics, and so do some boundary files.
            const auto accented = [](const std::string& name) {
                return std::ranges::count_if(name, [](unsigned char byte) { return byte >= 0xC0; });
            };
            place.name = accented(boundary->name) >= accented(unit.name) ? in_title_case(boundary->name) : place.name;
            place.siruta = boundary->siruta;
            place.outline = boundary->outline;
            ++result.joined;
            if (boundary->key != unit.key && unit.county->code != "B") {
                result.notes.push_back(
                    fmt::format("{} is joined to the boundary named {}", label, in_quotes(boundary->name)));
            }
        } else {
            const Place& stand_in = namesake == nullptr ? *near.at(0) : *namesake;
            place.location = stand_in.location;
            result.notes.push_back(
                fmt::format("NOT JOINED: {} has no boundary; its people are placed at {}", label, stand_in.name));
        }
        result.places.push_back(std::move(place));
    }
    for (const auto& boundary : boundaries) {
        if (std::ranges::count(paired, std::optional<std::size_t>(&boundary - boundaries.data())) == 0) {
            result.notes.push_back(fmt::format("NOT JOINED: the boundary {} ({}, {}) has no row in the census",
                                               in_quotes(boundary.name), boundary.county->code, boundary.siruta));
        }
    }
    std::ranges::copy_if(rough, std::back_inserter(result.places),
                         [](const Place& place) { return place.country != "RO"; });
    return result;
}

std::string places_file_of(const std::vector<Place>& places, std::string_view attribution) {
    std::vector<std::string> features;
    for (const auto& place : places) {
        const Json geometry =
            place.outline.empty()
                ? Json{{"type", "Point"}, {"coordinates", {place.location.lon, place.location.lat}}}
                : Json{{"type", "MultiPolygon"}, {"coordinates", coordinates_of_polygons(place.outline)}};
        Json properties{{"name", place.name},       {"country", place.country},       {"county", place.county},
                        {"siruta", place.siruta},   {"population", place.population}, {"lon", place.location.lon},
                        {"lat", place.location.lat}};
        properties.update(buildings_json(place));
        features.push_back(to_text({{"type", "Feature"}, {"properties", properties}, {"geometry", geometry}}));
    }
    return fmt::format("{{\"type\": \"FeatureCollection\", \"attribution\": {}, \"features\": [\n{}\n]}}\n",
                       to_text(Json(attribution)), joined(features, ",\n"));
}

}  // namespace vshake
