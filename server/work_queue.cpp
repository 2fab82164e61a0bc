#include "server/work_queue.hpp"

#include <sys/resource.h>
#include <unistd.h>

#include <algorithm>

#include "grid/parallel.hpp"

namespace vshake {
namespace {

bool is_empty(const std::deque<Task>& tasks) {
    return tasks.empty();
}

}  // namespace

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
    tasks_.at(static_cast<std::size_t>(urgency)).push_back(std::move(task));
    ++waiting_count_;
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
    for (; waiting_count_ > capacity_; --waiting_count_) {
        auto& least_urgent = *std::find_if_not(tasks_.rbegin(), tasks_.rend(), is_empty);
        surplus.push_back(std::move(least_urgent.back()));
        least_urgent.pop_back();
    }
    lock.unlock();
    for (const auto& task : surplus) {
        task.refuse();
    }
}

void WorkQueue::work(const std::stop_token& stop) {
    while (!stop.stop_requested()) {
        std::unique_lock lock(mutex_);
        if (has_task_.wait(lock, stop, [this] { return waiting_count_ > 0; })) {
            auto& most_urgent = *std::ranges::find_if_not(tasks_, is_empty);
            const Task task = std::move(most_urgent.front());
            most_urgent.pop_front();
            --waiting_count_;
            lock.unlock();
            task.run();
        }
    }
}

}  // namespace vshake
