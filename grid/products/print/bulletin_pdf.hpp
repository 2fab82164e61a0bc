#pragma once

#include <string>

#include "grid/impact/region.hpp"
#include "grid/products/common/published_map.hpp"
#include "grid/products/common/wording.hpp"

namespace vshake {

/// One A4 page: the earthquake, the map, who was shaken, and how far to trust it.
std::string make_bulletin_pdf(const PublishedMap& map, const Region& region, Language language);

}  // namespace vshake
