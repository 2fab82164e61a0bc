#pragma once

#include <functional>
#include <string>
#include <vector>

#include "core/base/json_fwd.hpp"
#include "grid/impact/facilities.hpp"
#include "grid/products/common/published_map.hpp"
#include "grid/products/common/spreadsheet.hpp"

namespace vshake {

/// The threshold of a facility that states none: the start of degree VII, where ordinary buildings are damaged.
inline constexpr double default_threshold_intensity = 6.5;

/// The chance that the facility's likeliest threshold was passed, as the list gives it. It is 0 off the map.
double chance_past_threshold(const Lattice& lattice, const std::function<const Field&(Quantity)>& field_of,
                             const Facility& facility);

/// The map's label, and "facilities": the likeliest to have passed a threshold first, and those off the map last.
/// docs/impact.md has the fields.
Json inspection_list(const PublishedMap& map, const std::vector<Facility>& facilities);
std::string inspection_list_csv(const PublishedMap& map, const std::vector<Facility>& facilities,
                                CsvStyle style = CsvStyle::comma);

}  // namespace vshake
