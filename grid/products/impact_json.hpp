#pragma once

#include <string>

#include "grid/impact/region.hpp"
#include "grid/products/common/published_map.hpp"

namespace vshake {

/// People by degree, country and county, the casualty levels, and the largest places. docs/impact.md has the fields.
std::string make_impact_json(const PublishedMap& map, const Region& region);

/// Every place on the grid, worst first.
std::string make_places_json(const PublishedMap& map, const Region& region);

/// The same places as features: areas where the region has their outlines, and otherwise points.
std::string make_places_geojson(const PublishedMap& map, const Region& region);

}  // namespace vshake
