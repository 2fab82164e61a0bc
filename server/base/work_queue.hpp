#pragma once

#include <condition_variable>
#include <functional>
#include <map>
#include <mutex>
#include <stop_token>
#include <thread>
#include <vector>

namespace vshake {

/// Makes the calling thread give way to the others; a larger `niceness` gives way more. Cannot be undone.
void lower_thread_priority(int niceness);

enum class Urgency { high, normal, low };

/// Exactly one of the two is called. Neither may throw.
struct Task {
    std::function<void()> run;
    std::function<void()> refuse;
};

/// Threads behind a bounded queue, which take the most urgent tasks first, and equals in order.
class WorkQueue {
public:
    /// With a niceness above 0, a task also keeps its parallel loops to its own thread.
    WorkQueue(unsigned threads, std::size_t capacity, int niceness = 0);

    /// A full queue refuses the newest of its least urgent tasks, which may be this one.
    void post(Task task, Urgency urgency);

    /// Finishes the tasks that have begun, and refuses the rest, also later.
    void stop();

private:
    void refuse_surplus(std::unique_lock<std::mutex> lock);
    void work(const std::stop_token& stop);

    std::mutex mutex_;
    std::condition_variable_any has_task_;
    std::multimap<Urgency, Task> tasks_;  // equals stay in order of arrival
    std::size_t capacity_;
    std::vector<std::jthread> threads_;
};

/// Names the queue that a task waits in.
struct QueuePlace {
    WorkQueue& queue;
    Urgency urgency = Urgency::normal;

    void post(Task task) const { queue.post(std::move(task), urgency); }
};

}  // namespace vshake
