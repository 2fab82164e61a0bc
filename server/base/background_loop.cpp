#include "server/base/background_loop.hpp"

#include <spdlog/spdlog.h>

#include <utility>

#include "core/base/text.hpp"

namespace vshake {

void BackgroundLoop::start() {
    thread_ = std::jthread([this](const std::stop_token& stop) { run(stop); });
}

void BackgroundLoop::wake() {
    const std::lock_guard lock(mutex_);
    is_woken_ = true;
    woken_.notify_one();
}

void BackgroundLoop::stop() {
    thread_ = {};
}

void BackgroundLoop::run(const std::stop_token& stop) {
    std::string last_failure;
    while (!stop.stop_requested()) {
        std::chrono::milliseconds rest = std::chrono::seconds(1);
        try {
            rest = step_(stop);
            last_failure.clear();
        } catch (const std::exception& error) {
            if (std::exchange(last_failure, error.what()) != error.what()) {
                spdlog::error("{}: {}", name_, shortened(error.what(), 500));
            }
        }
        std::unique_lock lock(mutex_);
        if (least_rest_.count() > 0) {
            woken_.wait_for(lock, stop, least_rest_, [] { return false; });
        }
        woken_.wait_for(lock, stop, rest, [this] { return is_woken_; });
        is_woken_ = false;
    }
}

}  // namespace vshake
