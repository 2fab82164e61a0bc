#pragma once

#include <string>

#include "grid/numerics/lattice.hpp"
#include "grid/products/common/map_label.hpp"

namespace vshake {

/// Describes one version's tiles as WMTS 1.0 capabilities, in the RESTful form. `version_url` is absolute.
std::string wmts_capabilities(const MapLabel& label, const Lattice& lattice, const std::string& version_url);

}  // namespace vshake
