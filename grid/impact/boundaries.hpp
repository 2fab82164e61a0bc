#pragma once

#include <string>
#include <vector>

#include "grid/impact/census.hpp"

namespace vshake {

struct Boundary : UnitName {
    std::string siruta;
    std::vector<std::vector<Ring>> outline;  ///< in WGS84, simplified to about 100 m
    Location inner_point;
};

/// The user's names for the columns. One that is empty is looked for under its usual names.
struct BoundaryColumns {
    std::string name;
    std::string county;
    std::string code;
};

/// Reads the outlines of towns and communes from a file in any vector format of GDAL. A feature that cannot be used
/// adds a line to `notes`, as does a projection that the file leaves unstated. Throws InputError if the file cannot be
/// read, its columns or its projection are not known, or no feature can be used.
std::vector<Boundary> read_boundaries(const std::string& path, const BoundaryColumns& columns,
                                      std::vector<std::string>& notes);

}  // namespace vshake
