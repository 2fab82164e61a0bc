#pragma once

#include "core/base/json_fwd.hpp"
#include "grid/mapping/shake_map.hpp"
#include "grid/products/common/map_label.hpp"

namespace vshake {

/// How the map was made and what it shows. docs/products.md describes the fields.
Json make_info(const ShakeMap& map, const MapLabel& label, Milliseconds products_time);

}  // namespace vshake
