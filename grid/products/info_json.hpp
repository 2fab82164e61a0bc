#pragma once

#include "core/json_fwd.hpp"
#include "grid/products/map_label.hpp"
#include "grid/shake_map.hpp"

namespace vshake {

/// How the map was made and what it shows. docs/products.md describes the fields.
Json make_info(const ShakeMap& map, const MapLabel& label, Milliseconds products_time);

}  // namespace vshake
