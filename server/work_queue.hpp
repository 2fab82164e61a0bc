#pragma once

#include <condition_variable>
#include <deque>
#include <functional>
#include <mutex>
#include <stop_token>
#include <thread>
#include <vector>

namespace vshake {

/// Makes the calling thread give way to the others; a larger `niceness` gives way more. Cannot be undone.
void lower_thread_priority(int niceness);

/// Threads behind a bounded queue. Tasks must catch their own exceptions.
class WorkQueue {
public:
    /// With a niceness above 0, a task also keeps its parallel loops to its own thread.
    WorkQueue(unsigned threads, std::size_t capacity, int niceness = 0);

    /// False, with the task not run, if the queue is full or stopped.
    [[nodiscard]] bool try_post(std::function<void()> task);

    /// Finishes the tasks that have begun, and drops the rest.
    void stop();

private:
    void work(const std::stop_token& stop);

    std::mutex mutex_;
    std::condition_variable_any has_task_;
    std::deque<std::function<void()>> tasks_;
    std::size_t capacity_;
    std::vector<std::jthread> threads_;
};

}  // namespace vshake
