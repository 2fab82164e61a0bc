#include "grid/impact/damage_level.hpp"

#include <algorithm>
#include <array>

#include "core/domain/quantity.hpp"

namespace vshake {
namespace {

constexpr std::array<std::string_view, 4> level_names{"none", "slight", "damage", "heavy"};

}  // namespace

std::string_view name_of(DamageLevel level) {
    return level_names.at(static_cast<std::size_t>(level));
}

DamageLevel level_named(std::string_view name) {
    return static_cast<DamageLevel>(std::ranges::find(level_names, name) - level_names.begin());
}

Phrase words_for(DamageLevel level) {
    constexpr std::array<Phrase, 4> words{{{"fără avarii", "no damage"},
                                           {"avarii ușoare", "slight damage"},
                                           {"avarii", "damage"},
                                           {"avarii grave", "heavy damage"}}};
    return words.at(static_cast<std::size_t>(level));
}

DamageLevel level_at(double intensity) {
    return static_cast<DamageLevel>(std::clamp(degree_of(intensity) - first_degree_of(DamageLevel::none), 0, 3));
}

IntensitySpan span_of(DamageLevel level) {
    const IntensitySpan whole;
    return {level == DamageLevel::none ? whole.least : first_degree_of(level) - 0.5,
            level == DamageLevel::heavy ? whole.most : first_degree_of(level) + 0.49};
}

}  // namespace vshake
