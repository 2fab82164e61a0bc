#pragma once

// XYZ map tiles: PNG, in Web Mercator, with row 0 in the north.

#include <span>
#include <string>
#include <string_view>

#include "core/base/json_fwd.hpp"
#include "grid/numerics/lattice.hpp"
#include "grid/products/common/colour_scale.hpp"
#include "grid/products/common/map_label.hpp"

namespace vshake {

inline constexpr int tile_side_pixels = 256;
/// A cell of the default grid is 24 pixels wide here; a viewer can enlarge the tiles from then on.
inline constexpr int max_tile_zoom = 12;

struct TileLayer {
    std::string_view name;
    std::string product;  ///< the GeoTIFF that holds its Field
    int band = 1;         ///< 1 is Field::value, and 2 is Field::sigma
    std::string_view unit;
    ColourScale colours;
    std::string_view value_name;  ///< the key of its value in stations.geojson
    Phrase label;
};

std::span<const TileLayer> tile_layers();
/// Null if there is none of that name.
const TileLayer* find_tile_layer(std::string_view name);

/// Whether z is 0..max_tile_zoom, and x and y exist at that zoom.
bool is_valid_tile(int z, int x, int y);
/// If so, the tile is empty_tile(), and no Field need be read.
bool is_tile_outside(const Lattice& lattice, int z, int x, int y);
/// Wholly transparent.
const std::string& empty_tile();

/// Opaque over the map, and transparent around it. A cancellation, an exercise or a scenario is written across
/// each tile. Throws InputError for an unknown layer or a tile that is not valid.
std::string make_tile(const Lattice& lattice, const Field& field, std::string_view layer, int z, int x, int y,
                      const MapLabel& label);

/// {layer: {"unit", "scale": "linear" or "log", "stops": [{"value", "color"}],
///          "product", "value_name", "core", "measured", "label": {"en", "ro"}}}
Json tile_legends();

}  // namespace vshake
