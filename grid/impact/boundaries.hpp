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

/// Reads the outlines of towns and communes from a file in any vector format of GDAL. A feature that cannot be used
/// adds a line to `notes`. Throws InputError if the file cannot be read, or its columns are not known.
std::vector<Boundary> read_boundaries(const std::string& path, std::vector<std::string>& notes);

}  // namespace vshake
