#pragma once

// What the headings of a table, or the keys of a JSON entry, say about observations.

#include <optional>
#include <string>
#include <vector>

#include "core/domain/quantity.hpp"

namespace vshake {

enum class Column {
    station,
    network,
    name,
    source,
    place,
    lon,
    lat,
    time,
    fault,
    flag,
    // Numbers from here on, but for lon and lat above.
    vs30,
    intensity,
    intensity_sigma,
    responses,
    // The rest are in the order of station_values, so each motion has a column from here on.
    first_motion,
    d5_75 = first_motion + motion_quantities.size(),
    d5_95,
    j_s,
    wood_anderson,
};

constexpr Column column_of(Quantity motion) {
    return static_cast<Column>(static_cast<int>(Column::first_motion) + static_cast<int>(motion) -
                               static_cast<int>(motion_quantities.front()));
}

struct Heading {
    Column column = Column::station;
    double to_standard_unit = 1;  ///< the factor to cm/s2 or cm/s
};

/// The column that each name stands for, if any. Throws InputError if two stand for one, if a peak has no unit, or if
/// the table holds the results of a map.
std::vector<std::optional<Heading>> parse_headings(const std::vector<std::string>& names);

/// Whether a name stands for some column, with or without its unit.
bool is_known_heading(const std::string& name);

}  // namespace vshake
