#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "grid/impact/counties.hpp"
#include "grid/products/common/published_map.hpp"

namespace vshake {

/// The files that are made from a published version on request.
std::vector<std::string> derived_product_names();

/// The core products, and then those.
const std::vector<std::string>& product_names();
bool is_core_product(std::string_view name);
/// True for a product that can be made for one county.
bool comes_by_county(std::string_view name);

/// The same version and region always give the same bytes. Safe to call from several threads at a time.
/// Throws InputError for a name that is not listed.
std::string make_derived_product(std::string_view name, const PublishedMap& map, const Region& region,
                                 const County* county = nullptr);

}  // namespace vshake
