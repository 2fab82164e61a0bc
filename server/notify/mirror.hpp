#pragma once

#include <string>

#include "server/base/background_loop.hpp"
#include "server/maps/product_shelf.hpp"

namespace vshake {

/// Copies each version's core products to `target`, newest first, and keeps a static index beside them. It works
/// from the store on a loop of its own, so publishing never waits for it, and a restart resumes.
BackgroundLoop::Step mirror_copier(Store& store, ProductShelf& shelf, const std::string& target, Metrics& metrics);

}  // namespace vshake
