#include "grid/impact/verdict.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <string_view>

#include "core/base/json.hpp"
#include "core/base/text.hpp"
#include "core/domain/quantity.hpp"

namespace vshake {
namespace {

constexpr std::size_t max_names_in_verdict = 3;
constexpr std::array<std::string_view, 4> level_names{"none", "slight", "damage", "heavy"};

std::string_view name_of(DamageLevel level) {
    return level_names.at(static_cast<std::size_t>(level));
}

DamageLevel level_named(const Json& name) {
    return static_cast<DamageLevel>(std::ranges::find(level_names, name.get<std::string>()) - level_names.begin());
}

Phrase words_for(DamageLevel level, int levels_up = 0) {
    constexpr std::array<Phrase, 4> words{{{"fără avarii", "no damage"},
                                           {"avarii ușoare", "slight damage"},
                                           {"avarii", "damage"},
                                           {"avarii grave", "heavy damage"}}};
    return words.at(static_cast<std::size_t>(level) + levels_up);
}

/// Damage begins at VI.
DamageLevel level_at(double intensity) {
    return static_cast<DamageLevel>(std::clamp(degree_of(intensity) - 5, 0, 3));
}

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
        worst = {std::max(worst.level, own.level), std::max(worst.observed, own.observed)};
    }
    return worst;
}

/// Romanian puts "de" between most numbers from 20 on and their noun.
std::string romanian_count(std::size_t count, std::string_view one, std::string_view many) {
    const bool takes_de = count >= 20 && (count % 100 == 0 || count % 100 >= 20);
    return count == 1 ? std::string(one) : fmt::format("{} {}{}", count, takes_de ? "de " : "", many);
}

Verdict verdict_naming(DamageLevel level, std::vector<std::string> names, const Phrase& one, const Phrase& many) {
    const std::size_t more = names.size() - std::min(names.size(), max_names_in_verdict);
    names.resize(names.size() - more);
    std::string romanian = " și încă " + romanian_count(more, one.in(Language::romanian), many.in(Language::romanian));
    std::string english = fmt::format(" and {} more {}", more, (more == 1 ? one : many).in(Language::english));
    if (more == 0) {
        romanian = (names.size() > 1 ? " și " : "") + names.back();
        english = (names.size() > 1 ? " and " : "") + names.back();
        names.pop_back();
    }
    romanian.insert(0, joined(names, ", "));
    english.insert(0, joined(names, ", "));
    constexpr std::array codes{"no_damage", "slight_damage", "damage", "heavy_damage"};
    return {level, message(codes.at(static_cast<std::size_t>(level)), Phrase{romanian, english})};
}

}  // namespace

std::string name_abroad(const std::string& name, const std::string& country) {
    return country == "RO" ? name : fmt::format("{} ({})", name, country);
}

std::optional<Warning> VerdictBasis::warning() const {
    std::vector<std::pair<CountyBasis, std::string>> held;
    for (const bool is_at_home : {true, false}) {
        for (const auto& [key, county] : counties) {
            if (county.level > county.observed && (key.first == "RO") == is_at_home) {
                held.emplace_back(county, key.second.empty() ? key.first : name_abroad(key.second, key.first));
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
        if (county.level == worst.level && county.observed == worst.observed && names.size() < max_names_in_verdict) {
            names.push_back(name);
        }
    }
    return message("verdict_unconfirmed", joined(names, ", "), words_for(worst.level, 1), words_for(worst.observed),
                   held.size());
}

VerdictBasis verdict_basis(const Lattice& lattice, const Field& observed, const Raster* of_origin,
                           const std::vector<Place>& places) {
    const float highest = std::ranges::max(observed.value);
    VerdictBasis basis{{}, rounded(highest, 2), degree_of(highest)};
    const Bounds bounds = lattice.pixel_bounds();
    for (const auto& place : places) {
        if (!bounds.contains(place.location)) {
            continue;
        }
        CountyBasis& county = basis.counties[{place.country, place.county}];
        const LikelyIntensity likely = likely_intensity(lattice, observed, place.location);
        county.observed = std::max(county.observed, level_of(likely));
        if (of_origin != nullptr) {
            county.level = std::max(county.level, least_level(lattice, *of_origin, place.location));
        }
        county.intensity = std::max(county.intensity, likely.intensity);
    }
    for (auto& entry : basis.counties) {
        // So far `level` is the least that the origin allows. A map that reaches it only by being unsure does not
        // confirm it.
        if (CountyBasis& county = entry.second; county.level <= level_at(county.intensity)) {
            county.level = county.observed;
        } else {
            county.observed = level_at(county.intensity);
            const int degree = 5 + static_cast<int>(county.level);
            county.intensity = std::max<double>(county.intensity, degree);
            basis.max_intensity = std::max<double>(basis.max_intensity, degree);
            basis.max_degree = std::max(basis.max_degree, degree);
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
                                    {"max_intensity", county.intensity}});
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
            level_named(county.at("level")), level_named(county.at("observed_level")), county.at("max_intensity")};
    }
    return basis;
}

Verdict verdict_of(const std::vector<ShakenPlace>& places, const VerdictBasis& basis) {
    const CountyBasis worst = worst_levels(places, basis);
    if (worst.level > worst.observed) {
        return {worst.level,
                message("unconfirmed", words_for(worst.level), words_for(worst.level, 1), words_for(worst.observed)),
                worst.observed};
    }
    if (worst.level == DamageLevel::none) {
        return {worst.level, places.empty() ? message("no_places") : message("no_damage")};
    }
    std::vector<std::string> names;
    for (const auto& shaken : first_by_priority(places, places.size())) {
        if (level_of(shaken) >= worst.level) {
            names.push_back(name_abroad(shaken.place->name, shaken.place->country));
        }
    }
    // The public's answers may have moved every place off the level, and then the most shaken stands for it.
    if (names.empty()) {
        const Place& place = *std::ranges::max(places, {}, &ShakenPlace::intensity).place;
        names.push_back(name_abroad(place.name, place.country));
    }
    return verdict_naming(worst.level, std::move(names), {"o localitate", "place"}, {"localități", "places"});
}

Verdict verdict_of(const Impact& impact, const VerdictBasis& basis) {
    const CountyBasis worst = worst_levels(impact.places, basis);
    std::vector<std::string> names;
    for (const auto& county : first_by_priority(impact.counties, impact.counties.size())) {
        if (worst_levels(county.places, basis).level == worst.level) {
            names.push_back(name_abroad(county.name, county.country));
        }
    }
    return worst.level == DamageLevel::none || worst.level > worst.observed || names.size() < 2
               ? verdict_of(impact.places, basis)
               : verdict_naming(worst.level, std::move(names), {"un județ", "county"}, {"județe", "counties"});
}

Json to_json(const Verdict& verdict) {
    Json json{{"level", name_of(verdict.level)}};
    json.update(in_both_languages(verdict.text));
    if (verdict.observed) {
        json["unconfirmed"] = {{"origin_level", level_names.at(static_cast<std::size_t>(verdict.level) + 1)},
                               {"observed_level", name_of(*verdict.observed)}};
    }
    return json;
}

}  // namespace vshake
