#include "server/base/work_queue.hpp"

#include <sys/resource.h>
#include <unistd.h>

#include "grid/numerics/parallel.hpp"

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

void WorkQueue::post(Task task, Urgency urgency) {
    std::unique_lock lock(mutex_);
    tasks_.emplace(urgency, std::move(task));
    refuse_surplus(std::move(lock));
    has_task_.notify_one();
}

void WorkQueue::stop() {
    std::unique_lock lock(mutex_);
    capacity_ = 0;
    refuse_surplus(std::move(lock));
    threads_.clear();
}

void WorkQueue::refuse_surplus(std::unique_lock<std::mutex> lock) {
    std::vector<Task> surplus;
    while (tasks_.size() > capacity_) {
        surplus.push_back(std::move(tasks_.extract(std::prev(tasks_.end())).mapped()));
    }
    lock.unlock();
    for (const auto& task : surplus) {
        task.refuse();
    }
}

void WorkQueue::work(const std::stop_token& stop) {
    while (!stop.stop_requested()) {
        std::unique_lock lock(mutex_);
        if (has_task_.wait(lock, stop, [this] { return !tasks_.empty(); })) {
            const Task task = std::move(tasks_.extract(tasks_.begin()).mapped());
            lock.unlock();
            task.run();
        }
    }
}

}  // namespace vshake
