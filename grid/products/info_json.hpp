#pragma once

#include "core/base/json_fwd.hpp"
#include "grid/mapping/shake_map.hpp"
#include "grid/products/common/map_label.hpp"

namespace vshake {

/// How the map was made and what it shows. docs/products.md describes the fields.
Json make_info(const ShakeMap& map, const MapLabel& label);

/// The last field of info.json, which is known only when the other products are made.
Json timings_of(const ShakeMap& map, Milliseconds products_time);

}  // namespace vshake
