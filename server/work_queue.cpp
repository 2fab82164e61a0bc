#include "server/work_queue.hpp"

#include <sys/resource.h>
#include <unistd.h>

#include "grid/parallel.hpp"

namespace vshake {

void lower_thread_priority(int niceness) {
    // On Linux, niceness belongs to the thread.
    const auto thread = static_cast<id_t>(gettid());
    setpriority(PRIO_PROCESS, thread, getpriority(PRIO_PROCESS, thread) + niceness);
}

WorkQueue::WorkQueue(unsigned threads, std::size_t capacity, int niceness) : capacity_(capacity) {
    for (unsigned i = 0; i < threads; ++i) {
        threads_.emplace_back([this, niceness](const std::stop_token& stop) {
            if (niceness > 0) {
                lower_thread_priority(niceness);
                keep_work_on_this_thread();
            }
            work(stop);
        });
    }
}

bool WorkQueue::try_post(std::function<void()> task) {
    const std::lock_guard lock(mutex_);
    if (tasks_.size() >= capacity_) {
        return false;
    }
    tasks_.push_back(std::move(task));
    has_task_.notify_one();
    return true;
}

void WorkQueue::stop() {
    {
        const std::lock_guard lock(mutex_);
        capacity_ = 0;
        tasks_.clear();
    }
    threads_.clear();
}

void WorkQueue::work(const std::stop_token& stop) {
    while (!stop.stop_requested()) {
        std::unique_lock lock(mutex_);
        if (has_task_.wait(lock, stop, [this] { return !tasks_.empty(); })) {
            const auto task = std::move(tasks_.front());
            tasks_.pop_front();
            lock.unlock();
            task();
        }
    }
}

}  // namespace vshake
