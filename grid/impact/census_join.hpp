#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "grid/impact/boundaries.hpp"

namespace vshake {

struct JoinedPlaces {
    std::vector<Place> places;
    std::size_t joined = 0;          ///< census units that have a boundary
    std::vector<std::string> notes;  ///< each unit that was not joined, or was joined under another spelling
};

/// Gives each unit of the census its boundary, by county and name. Its people go to its seat, which is the largest of
/// the `rough` places inside it. A unit with no boundary keeps its people. The rough places abroad are added as they
/// are.
JoinedPlaces join_census(const std::vector<CensusUnit>& census, const std::vector<Boundary>& boundaries,
                         const std::vector<Place>& rough);

/// Writes places as the GeoJSON that region.places_file takes.
std::string places_file_of(const std::vector<Place>& places, std::string_view attribution);

}  // namespace vshake
