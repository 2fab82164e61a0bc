#pragma once

#include <string_view>

#include "core/base/language.hpp"

namespace vshake {

enum class DamageLevel { none, slight, damage, heavy };

std::string_view name_of(DamageLevel level);
DamageLevel level_named(std::string_view name);
/// Gives "no damage", "slight damage", "damage" or "heavy damage".
Phrase words_for(DamageLevel level);
/// Damage begins at VI, and each further degree is a level more.
DamageLevel level_at(double intensity);
inline DamageLevel level_above(DamageLevel level) {
    return static_cast<DamageLevel>(static_cast<int>(level) + 1);
}
/// The degree at which that level begins, whose colour it takes. For no damage, it is V.
inline int first_degree_of(DamageLevel level) {
    return 5 + static_cast<int>(level);
}

/// The intensities from `least` to `most`. By default it is the whole scale, and more.
struct IntensitySpan {
    double least = -20;
    double most = 30;
};

/// The intensities that have that level. No damage has no lower end, and heavy damage no upper one.
IntensitySpan span_of(DamageLevel level);

}  // namespace vshake
