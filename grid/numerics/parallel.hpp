#pragma once

#include <cstddef>
#include <functional>

namespace vshake {

/// Runs task(0) ... task(count - 1) on all cores, and rethrows the first exception. Calls may nest.
void parallel_for(std::size_t count, const std::function<void(std::size_t)>& task);

/// From now on, parallel_for() on the calling thread uses that thread alone. For work that must not slow a map down.
void keep_work_on_this_thread();

/// Has the allocator keep what a map frees for the next one: taking fresh pages from the kernel can cost as much as
/// the arithmetic on them. Call it once, at the start of the program.
void reuse_freed_memory();

}  // namespace vshake
