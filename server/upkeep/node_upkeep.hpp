#pragma once

#include <memory>

#include "server/base/background_loop.hpp"
#include "server/base/health.hpp"
#include "server/maps/product_shelf.hpp"
#include "server/store/postgres_engine.hpp"

namespace vshake {

/// Keeps a node ready to serve without the shared database: its held copy of the tables, and the files of the newest
/// maps. It marks in the index which versions are held.
BackgroundLoop::Step keep_held_maps(Store& store, ProductShelf& shelf, const MapFolders& folders, VersionIndex& index,
                                    const Settings& settings, const std::shared_ptr<const NodeState>& node);

/// The leader stores how its feeds are doing, and the other nodes read that, so that all say the same.
BackgroundLoop::Step share_feed_health(Store& store, Health& health);

}  // namespace vshake
