#pragma once

#include <cstddef>
#include <functional>

namespace vshake {

/// Runs task(0) ... task(count - 1) on all cores, and rethrows the first exception. Calls may nest.
void parallel_for(std::size_t count, const std::function<void(std::size_t)>& task);

/// From now on, parallel_for() on the calling thread uses that thread alone. For work that must not slow a map down.
void keep_work_on_this_thread();

}  // namespace vshake
