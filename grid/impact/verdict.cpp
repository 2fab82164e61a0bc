#include "grid/impact/verdict.hpp"

#include <fmt/format.h>

#include <array>
#include <string_view>

#include "core/base/json.hpp"
#include "core/base/text.hpp"
#include "core/domain/quantity.hpp"

namespace vshake {
namespace {

constexpr std::size_t max_names_in_verdict = 3;

/// Damage begins at VI. A place below that still counts if its likely range reaches VII, so that an unsure map does
/// not give the all-clear.
DamageLevel level_of(const ShakenPlace& shaken) {
    const int degree = degree_of(shaken.intensity);
    if (degree >= 7) {
        return degree >= 8 ? DamageLevel::heavy : DamageLevel::damage;
    }
    return degree == 6 || degree_of(shaken.high) >= 7 ? DamageLevel::slight : DamageLevel::none;
}

DamageLevel worst_level(const std::vector<ShakenPlace>& places) {
    DamageLevel worst = DamageLevel::none;
    for (const auto& shaken : places) {
        worst = std::max(worst, level_of(shaken));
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

Verdict verdict_of(const std::vector<ShakenPlace>& places) {
    const DamageLevel level = worst_level(places);
    if (level == DamageLevel::none) {
        return {level, places.empty() ? message("no_places") : message("no_damage")};
    }
    std::vector<std::string> names;
    for (const auto& shaken : first_by_priority(places, places.size())) {
        if (level_of(shaken) == level) {
            names.push_back(name_abroad(shaken.place->name, shaken.place->country));
        }
    }
    return verdict_naming(level, std::move(names), {"o localitate", "place"}, {"localități", "places"});
}

Verdict verdict_of(const Impact& impact) {
    const DamageLevel level = worst_level(impact.places);
    std::vector<std::string> names;
    for (const auto& county : first_by_priority(impact.counties, impact.counties.size())) {
        if (worst_level(county.places) == level) {
            names.push_back(name_abroad(county.name, county.country));
        }
    }
    return level == DamageLevel::none || names.size() < 2
               ? verdict_of(impact.places)
               : verdict_naming(level, std::move(names), {"un județ", "county"}, {"județe", "counties"});
}

Json to_json(const Verdict& verdict) {
    constexpr std::array names{"none", "slight", "damage", "heavy"};
    Json json{{"level", names.at(static_cast<std::size_t>(verdict.level))}};
    json.update(in_both_languages(verdict.text));
    return json;
}

}  // namespace vshake
