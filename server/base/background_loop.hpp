#pragma once

#include <chrono>
#include <condition_variable>
#include <functional>
#include <mutex>
#include <stop_token>
#include <string>
#include <thread>

namespace vshake {

/// Repeats a step on a thread of its own. The step returns how long to rest; an exception is logged, and the step
/// runs again after a second. Declare it after the members that the step uses, so that it stops before they go.
class BackgroundLoop {
public:
    using Step = std::function<std::chrono::milliseconds(const std::stop_token&)>;

    /// However often it is woken, it rests at least `least_rest` between steps.
    BackgroundLoop(std::string name, Step step, std::chrono::milliseconds least_rest = {})
        : name_(std::move(name)), step_(std::move(step)), least_rest_(least_rest) {}

    void start();
    /// Runs the next step now, or as soon as the current step ends.
    void wake();
    /// Waits for the step under way.
    void stop();

private:
    void run(const std::stop_token& stop);

    std::string name_;
    Step step_;
    std::chrono::milliseconds least_rest_;
    std::mutex mutex_;
    std::condition_variable_any woken_;
    bool is_woken_ = false;
    std::jthread thread_;
};

}  // namespace vshake
