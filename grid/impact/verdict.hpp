#pragma once

#include <string>
#include <vector>

#include "core/domain/warning.hpp"
#include "grid/impact/impact.hpp"

namespace vshake {

enum class DamageLevel { none, slight, damage, heavy };

/// Whether to act, in one sentence. It does not say that a map is an exercise, or cancelled.
struct Verdict {
    DamageLevel level = DamageLevel::none;
    Message text;
};

/// Names the first counties that reach the worst level; if there is only one, its first places.
Verdict verdict_of(const Impact& impact);
/// Names the first of these places that reach the worst level.
Verdict verdict_of(const std::vector<ShakenPlace>& places);

Json to_json(const Verdict& verdict);

/// Outside Romania, with the country: "Cahul (MD)".
std::string name_abroad(const std::string& name, const std::string& country);

}  // namespace vshake
