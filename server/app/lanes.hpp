#pragma once

#include "server/base/work_queue.hpp"

namespace vshake {

/// The workers that answer requests. Each kind has its own, so that a flood of one holds up no other.
struct Lanes {
    WorkQueue writes{2, 256};
    WorkQueue records{1, 64};
    // Whatever anonymous readers can cause runs at a lower priority than building maps.
    WorkQueue reads{2, 10'000, 3};
    WorkQueue tiles{2, 2000, 10};
    WorkQueue latest_products{2, 64, 10};
    WorkQueue old_products{1, 256, 15};
};

}  // namespace vshake
