#pragma once

// The names of Romania's towns and communes, which every table and every officer spells a little differently.

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "grid/impact/counties.hpp"

namespace vshake {

struct UnitName {
    UnitName(const County* its_county, std::string_view written);

    const County* county;
    std::string name;       ///< without "Municipiul", "Oraș" or "Comuna"
    std::string key;        ///< the same in plain lower-case letters; for a sector of Bucharest, such as "sector3"
    bool is_urban = false;  ///< a county may have a town and a commune of one name
};

/// Gives each unit the index of its candidate in the same county, if it has one. Names are paired in rounds, from the
/// same name and rank to ever less alike, and only where there is one candidate.
std::vector<std::optional<std::size_t>> pair_up(const std::vector<UnitName>& units,
                                                const std::vector<UnitName>& candidates);

}  // namespace vshake
