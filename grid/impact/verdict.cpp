#include "grid/impact/verdict.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <string_view>

#include "core/base/json.hpp"
#include "core/base/text.hpp"
#include "core/domain/quantity.hpp"
#include "grid/impact/counties.hpp"
#include "grid/impact/place_names.hpp"

namespace vshake {
namespace {

/// A place below VI still counts if its likely range reaches VII, so that an unsure map does not give the all-clear.
DamageLevel level_of(const LikelyIntensity& shaken) {
    return std::max(level_at(shaken.intensity), degree_of(shaken.high) >= 7 ? DamageLevel::slight : DamageLevel::none);
}

/// One level below that of the origin alone. The allowance covers the rounding of a published raster.
DamageLevel least_level(const Lattice& lattice, const Raster& of_origin, Location location) {
    const DamageLevel level = level_at(interpolate(lattice, of_origin, location) + 0.001);
    return static_cast<DamageLevel>(std::max(static_cast<int>(level) - 1, 0));
}

CountyBasis worst_levels(const std::vector<ShakenPlace>& places, const VerdictBasis& basis) {
    CountyBasis worst;
    for (const auto& shaken : places) {
        // Most maps have no basis, and then need no key made for each place.
        const auto found = basis.counties.empty() ? basis.counties.end()
                                                  : basis.counties.find({shaken.place->country, shaken.place->county});
        const CountyBasis own =
            found == basis.counties.end() ? CountyBasis{level_of(shaken), level_of(shaken)} : found->second;
        // The basis has the findings of its version, but a place may have a later one.
        const DamageLevel seen = shaken.check.finding.value_or(DamageLevel::none);
        worst = {std::max({worst.level, own.level, seen}), std::max({worst.observed, own.observed, seen})};
    }
    return worst;
}

/// Writes "A, B and C". There must be at least one place.
std::string names_of(const std::vector<ShakenPlace>& places, Language language) {
    std::vector<std::string> names;
    std::ranges::transform(places, std::back_inserter(names),
                           [&](const ShakenPlace& one) { return name_in_verdict(*one.place).in(language); });
    const std::string last = names.back();
    names.pop_back();
    return names.empty() ? last : joined(names, ", ") + Phrase{" și ", " and "}.in(language) + last;
}

/// Ends the verdict's sentence. `head` is not empty.
std::string where_to_look(const std::vector<ShakenPlace>& head, Language language) {
    return (head.size() == 1 ? Phrase{" în ", " in "} : Phrase{". Prioritar: ", ". Look first at "}).in(language) +
           names_of(head, language);
}

/// Gives the verdict where teams have found that level.
std::optional<Verdict> verdict_of_findings(const std::vector<ShakenPlace>& places, DamageLevel level) {
    std::vector<ShakenPlace> found;
    std::ranges::copy_if(places, std::back_inserter(found),
                         [&](const auto& one) { return one.check.finding == level; });
    if (found.empty()) {
        return std::nullopt;
    }
    std::vector<ShakenPlace> unseen;
    std::ranges::copy_if(places, std::back_inserter(unseen), [](const auto& one) { return !one.check.finding; });
    const DamageLevel expected = worst_levels(unseen, {}).level;
    // Naming a place that a team is on its way to would send a second one.
    std::erase_if(unseen, [](const auto& one) { return one.check.awaits_team; });
    constexpr std::array<Phrase, 4> openings{
        {{}, {"Avarii ușoare", "Slight damage"}, {"Avarii", "Damage"}, {"Avarii grave", "Heavy damage"}}};
    const auto head = head_of_priority_list(found);
    const BilingualText where = in_each_language([&](Language language) {
        std::string text = names_of(head, language);
        if (head.size() == places_in_verdict && found.size() > head.size()) {
            text += Phrase{", printre altele", ", among others"}.in(language);
        }
        if (expected >= level) {
            text += Phrase{"; probabile și în alte locuri", "; it is likely elsewhere too"}.in(language);
        }
        if (worst_levels(unseen, {}).level > DamageLevel::none) {
            text += Phrase{". De verificat: ", ". Look next at "}.in(language) +
                    names_of(head_of_priority_list(unseen), language);
        }
        return text;
    });
    return Verdict{level, message("found", openings.at(static_cast<std::size_t>(level)), where), std::nullopt,
                   name_in_verdict(*head.front().place)};
}

}  // namespace

double VerdictBasis::shortfall_at(const Place& place) const {
    const auto found = counties.empty() ? counties.end() : counties.find({place.country, place.county});
    return found == counties.end() ? 0 : found->second.shortfall;
}

std::optional<Warning> VerdictBasis::warning() const {
    std::vector<std::pair<CountyBasis, std::string>> held;
    for (const bool is_at_home : {true, false}) {
        for (const auto& [key, county] : counties) {
            if (county.level > county.observed && (key.first == "RO") == is_at_home) {
                held.emplace_back(
                    county, key.second.empty() ? key.first : name_abroad(Language::english, key.second, key.first));
            }
        }
    }
    if (held.empty()) {
        return std::nullopt;
    }
    // The warning gives the levels of the worst case, and names the counties that share them, Romania's first.
    std::ranges::stable_sort(held, std::greater(),
                             [](const auto& one) { return std::pair(one.first.level, one.first.observed); });
    const CountyBasis worst = held.front().first;
    std::vector<std::string> names;
    for (const auto& [county, name] : held) {
        if (county.level == worst.level && county.observed == worst.observed && names.size() < places_in_verdict) {
            names.push_back(name);
        }
    }
    return message("verdict_unconfirmed", joined(names, ", "), words_for(level_above(worst.level)),
                   words_for(worst.observed), held.size());
}

VerdictBasis verdict_basis(const Lattice& lattice, const Field& observed, const Raster* of_origin,
                           const std::vector<Place>& places, const CheckedMap& checked) {
    const float highest = std::ranges::max(observed.value);
    VerdictBasis basis{{}, rounded(highest, 2), degree_of(highest)};
    const Bounds bounds = lattice.pixel_bounds();
    const Raster& by_stations = checked.without_findings == nullptr ? observed.value : *checked.without_findings;
    struct Highest {
        double of_origin = 1;
        double by_stations = 1;
    };
    std::map<CountyBasis*, Highest> highest_in;
    for (const auto& place : places) {
        if (!bounds.contains(place.location)) {
            continue;
        }
        CountyBasis& county = basis.counties[{place.country, place.county}];
        const LikelyIntensity likely = likely_intensity(lattice, observed, place.location);
        county.observed = std::max(county.observed, level_of(likely));
        if (of_origin != nullptr) {
            county.level = std::max(county.level, least_level(lattice, *of_origin, place.location));
            Highest& most = highest_in[&county];
            most = {std::max(most.of_origin, interpolate(lattice, *of_origin, place.location)),
                    std::max(most.by_stations, interpolate(lattice, by_stations, place.location))};
        }
        county.intensity = std::max(county.intensity, likely.intensity);
    }
    for (const auto& [county, most] : highest_in) {
        county->shortfall =
            county->level > level_at(most.by_stations) ? rounded(most.of_origin - most.by_stations, 2) : 0;
    }
    const auto hold_at = [&](CountyBasis& county, DamageLevel level) {
        const int degree = first_degree_of(level);
        county.level = std::max(county.level, level);
        county.intensity = std::max<double>(county.intensity, degree);
        basis.max_intensity = std::max<double>(basis.max_intensity, degree);
        basis.max_degree = std::max(basis.max_degree, degree);
    };
    for (auto& entry : basis.counties) {
        // So far `level` is the lowest that the origin allows. The map confirms it only if its best estimate reaches
        // that level; the upper end of its range is not enough.
        if (CountyBasis& county = entry.second; county.level <= level_at(county.intensity)) {
            county.level = county.observed;
        } else {
            county.observed = level_at(county.intensity);
            hold_at(county, county.level);
        }
    }
    for (const auto& [place, state] : checked.checks) {
        if (const DamageLevel found = state.finding.value_or(DamageLevel::none); found > DamageLevel::none) {
            CountyBasis& county =
                basis.counties[{"RO", std::string(required_county("county", place.county_code).name)}];
            county.observed = std::max(county.observed, found);
            hold_at(county, found);
        }
    }
    return basis;
}

bool falls_short_of_origin(const Lattice& lattice, const Raster& observed, const Raster& of_origin,
                           const std::vector<Place>& places) {
    return std::ranges::any_of(places, [&, bounds = lattice.pixel_bounds()](const Place& place) {
        return bounds.contains(place.location) && least_level(lattice, of_origin, place.location) >
                                                      level_at(interpolate(lattice, observed, place.location));
    });
}

Json to_json(const VerdictBasis& basis) {
    Json json{{"max_intensity", basis.max_intensity}, {"max_degree", basis.max_degree}, {"counties", Json::array()}};
    for (const auto& [key, county] : basis.counties) {
        json["counties"].push_back({{"country", key.first},
                                    {"name", key.second},
                                    {"level", name_of(county.level)},
                                    {"observed_level", name_of(county.observed)},
                                    {"max_intensity", county.intensity},
                                    {"shortfall_degrees", county.shortfall}});
    }
    return json;
}

VerdictBasis verdict_basis_from_json(const Json& json) {
    if (json.is_null()) {
        return {};
    }
    VerdictBasis basis{{}, json.at("max_intensity"), json.at("max_degree")};
    for (const auto& county : json.at("counties")) {
        basis.counties[{county.at("country"), county.at("name")}] = {
            level_named(county.at("level").get<std::string>()),
            level_named(county.at("observed_level").get<std::string>()), county.at("max_intensity"),
            // If an earlier release stored no shortfall, a held level is taken to be two degrees below the origin.
            county.value("shortfall_degrees", county.at("level") == county.at("observed_level") ? 0.0 : 2.0)};
    }
    return basis;
}

DamageLevel worst_level(const std::vector<ShakenPlace>& places, const VerdictBasis& basis) {
    return worst_levels(places, basis).level;
}

Verdict verdict_of(const std::vector<ShakenPlace>& places, const VerdictBasis& basis) {
    const CountyBasis worst = worst_levels(places, basis);
    if (worst.level > worst.observed) {
        return {worst.level,
                message("unconfirmed", words_for(worst.level), words_for(level_above(worst.level)),
                        words_for(worst.observed),
                        has_findings(places) ? Phrase{"observații", "observations"} : Phrase{"stații", "stations"}),
                worst.observed};
    }
    if (worst.level == DamageLevel::none) {
        return {worst.level, places.empty() ? message("no_places") : message("no_damage")};
    }
    if (auto found = verdict_of_findings(places, worst.level)) {
        return std::move(*found);
    }
    constexpr std::array codes{"no_damage", "slight_damage", "damage", "heavy_damage"};
    const auto head = head_of_priority_list(places);
    const BilingualText where = in_each_language([&](Language language) { return where_to_look(head, language); });
    return {worst.level, message(codes.at(static_cast<std::size_t>(worst.level)), where)};
}

std::vector<ShakenPlace> head_of_priority_list(const std::vector<ShakenPlace>& places) {
    std::vector<ShakenPlace> head;
    std::optional<std::size_t> bucharest;
    const auto is_spared = [](const ShakenPlace& one) {
        return one.check.finding ? one.check.finding == DamageLevel::none
                                 : level_of(one) == DamageLevel::none && degree_of(one.intensity) < 4;
    };
    auto ranked = first_by_priority(places, places.size());
    if (!std::ranges::all_of(ranked, is_spared)) {
        std::erase_if(ranked, is_spared);
    }
    for (const auto& shaken : ranked) {
        const bool is_sector = is_sector_of_bucharest(*shaken.place);
        if (is_sector && bucharest) {
            head[*bucharest].harm += shaken.harm;
        } else if (is_sector) {
            bucharest = head.size();
            head.push_back(shaken);
        } else if (head.size() < places_in_verdict) {
            head.push_back(shaken);
        }
    }
    if (head.size() > places_in_verdict) {
        // Bucharest is last, and replaces the place before it only if the whole city outweighs that.
        head.erase(head.end() - (head.back().harm > head[places_in_verdict - 1].harm ? 2 : 1));
    }
    return head;
}

BilingualText name_in_verdict(const Place& place) {
    return in_each_language([&](Language language) {
        return is_sector_of_bucharest(place) ? std::string(county_of(place)->name)
                                             : name_abroad(language, place.name, place.country);
    });
}

Json to_json(const Verdict& verdict, const Actions& actions) {
    Json json{{"level", name_of(verdict.level)}};
    json.update(in_both_languages(verdict.text));
    if (verdict.observed) {
        json["unconfirmed"] = {{"origin_level", name_of(level_above(verdict.level))},
                               {"observed_level", name_of(*verdict.observed)}};
    }
    if (const BilingualText& action = actions.at(static_cast<std::size_t>(verdict.level)); !action.english.empty()) {
        json["action"] = to_json(action);
    }
    return json;
}

}  // namespace vshake
