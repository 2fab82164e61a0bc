#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "grid/impact/counties.hpp"

namespace vshake {

/// A town or commune, as the census or a boundary file names it.
struct UnitName {
    UnitName(const County* its_county, std::string_view written);

    const County* county;
    std::string name;       ///< without "Municipiul", "Oraș" or "Comuna"
    std::string key;        ///< the same in plain lower-case letters
    bool is_urban = false;  ///< a county may have a town and a commune of one name
};

struct CensusUnit : UnitName {
    std::int64_t population = 0;
};

/// Reads the National Institute of Statistics' table of people by county and commune: names in the first column and
/// totals in the second, each county ahead of its units. Throws InputError if the units do not add up to their county.
std::vector<CensusUnit> read_census(std::string_view bytes);

}  // namespace vshake
