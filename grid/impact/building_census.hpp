#pragma once

// Romania's census of buildings of 2011, as the European Seismic Risk Model 2020 classes it (Crowley and others, 2020;
// CC BY 4.0). Each column is a class in GEM's building taxonomy, such as "MUR+ADO+MOM/LFM+CDN/H:1/YPRE:1945".

#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "grid/impact/region.hpp"

namespace vshake {

/// It has no county and no code, but the ids of one county follow each other.
struct BuildingUnit {
    std::int64_t id = 0;
    std::string name;
    BuildingStock stock;
};

/// Reads every sheet with the columns ID and REGION, and gives the units in the order of their ids. A blank counts as
/// 0. Throws InputError, with the sheet and the row.
std::vector<BuildingUnit> read_building_census(std::string_view bytes);

/// Gives the places their buildings, and returns how many units were joined. Adds a note for each unit or place that
/// was not joined, or was joined under another spelling.
std::size_t join_buildings(const std::vector<BuildingUnit>& units, std::vector<Place>& places,
                           std::vector<std::string>& notes);

}  // namespace vshake
