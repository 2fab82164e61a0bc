#pragma once

#include <string>

#include "grid/impact/region.hpp"
#include "grid/products/common/published_map.hpp"

namespace vshake {

/// An OASIS Common Alerting Protocol 1.2 message, in Romanian and English. docs/products.md has the rules.
std::string make_cap_alert(const PublishedMap& map, const Region& region);

}  // namespace vshake
