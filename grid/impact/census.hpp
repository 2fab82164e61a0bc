#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "grid/impact/unit_names.hpp"

namespace vshake {

struct CensusUnit : UnitName {
    std::int64_t population = 0;
};

/// Reads the National Institute of Statistics' table of people by county and commune: names in the first column and
/// totals in the second, each county ahead of its units. Throws InputError if the units do not add up to their county,
/// or to Romania. Adds a note if the workbook has no total for Romania.
std::vector<CensusUnit> read_census(std::string_view bytes, std::vector<std::string>& notes);

}  // namespace vshake
