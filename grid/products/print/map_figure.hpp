#pragma once

#include "grid/impact/region.hpp"
#include "grid/products/common/canvas.hpp"
#include "grid/products/common/published_map.hpp"
#include "grid/products/common/wording.hpp"

namespace vshake {

/// A degree's colour on paper: the standard hue, and always darker than the degree below, for greyscale printers.
Colour zone_colour(int degree);

/// The height at which a frame of this width shows the whole lattice.
double full_map_height(const Lattice& lattice, double width);

/// Fills the frame with the shaken part of the map, around the epicentre: zones, borders, towns, observations, the
/// source, a scale and any stamp.
void draw_map(Canvas& canvas, const Box& frame, const PublishedMap& map, const Region& region, Language language);

/// One line that explains the symbols on this map.
void draw_symbol_key(Canvas& canvas, Point corner, const PublishedMap& map, Language language);
inline constexpr double symbol_key_height = 11;

}  // namespace vshake
