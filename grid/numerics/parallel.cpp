#include "grid/numerics/parallel.hpp"

#include <tbb/parallel_for.h>

#include <atomic>
#include <future>

namespace vshake {
namespace {

thread_local bool keeps_work_here = false;

/// ThreadSanitizer cannot see the synchronisation inside the oneTBB library, so its builds use plain threads.
#ifdef __SANITIZE_THREAD__
void spread_over_threads(std::size_t count, const std::function<void(std::size_t)>& task) {
    std::atomic<std::size_t> next = 0;
    const auto work = [&] {
        for (auto i = next++; i < count; i = next++) {
            task(i);
        }
    };
    auto helper = std::async(std::launch::async, work);
    work();
    helper.get();
}
#else
void spread_over_threads(std::size_t count, const std::function<void(std::size_t)>& task) {
    // By default an exception in an outer loop makes an inner one return early, with no sign that its work is undone.
    tbb::task_group_context context(tbb::task_group_context::isolated);
    tbb::parallel_for(std::size_t{0}, count, task, context);
}
#endif

}  // namespace

void parallel_for(std::size_t count, const std::function<void(std::size_t)>& task) {
    if (keeps_work_here || count < 2) {
        for (std::size_t i = 0; i < count; ++i) {
            task(i);
        }
        return;
    }
    spread_over_threads(count, task);
}

void keep_work_on_this_thread() {
    keeps_work_here = true;
}

}  // namespace vshake
