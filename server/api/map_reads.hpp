#pragma once

#include "server/app/lanes.hpp"
#include "server/http/content_cache.hpp"
#include "server/maps/product_shelf.hpp"

namespace vshake {

/// What the routes of published maps need: where a version's files are, and who may fetch them from the disk.
/// It is cheap to copy, so work that is queued takes its own.
struct MapReads {
    const VersionIndex& versions;
    ProductShelf& shelf;
    ContentCache& contents;
    Lanes& lanes;
    bool is_private = false;
};

}  // namespace vshake
