#pragma once

#include <array>
#include <functional>
#include <string>
#include <string_view>

#include "core/base/json_fwd.hpp"
#include "grid/mapping/shake_map.hpp"
#include "grid/products/common/geotiff.hpp"

namespace vshake {

/// The files that every version has from the moment it is published.
inline constexpr std::array<std::string_view, 7> core_product_names{
    "intensity.tif", "pga.tif", "pgv.tif", "contours.geojson", "zones.geojson", "stations.geojson", "info.json"};

/// Called once for each file, from several threads at a time.
using ProductSink = std::function<void(const std::string& name, std::string content)>;

/// Makes the core products on all cores, with info.json last, and returns its content. The last two arguments are for
/// making an earlier release's files again.
Json make_core_products(const ShakeMap& map, int version, UtcTime created, const ProductSink& sink,
                        GeotiffWriter write_geotiff = make_geotiff, std::string_view software = software_version());

}  // namespace vshake
