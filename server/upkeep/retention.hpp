#pragma once

#include "config/settings.hpp"
#include "server/maps/product_shelf.hpp"

namespace vshake {

/// Drops the timed peaks that found no event in time, and prunes the files of long-superseded versions.
/// Returns how many versions it pruned.
int apply_retention(Store& store, ProductShelf& shelf, const Settings& settings);

}  // namespace vshake
