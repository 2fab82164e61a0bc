#include "server/base/health.hpp"

#include <spdlog/spdlog.h>

#include <utility>

#include "core/base/text.hpp"

namespace vshake {
namespace {

/// This many failures, or empty replies, in a row are no longer chance.
constexpr int most_in_a_row = 3;

}  // namespace

void Health::report(const std::string& part, const std::string& problem) {
    const std::string line = shortened(problem, 300);
    const std::lock_guard lock(mutex_);
    if (std::exchange(problems_[part], line) != line) {
        spdlog::log(line.empty() ? spdlog::level::info : spdlog::level::err, "{}: {}", part,
                    line.empty() ? "works again" : line);
    }
}

std::vector<std::string> Health::problems() const {
    const std::lock_guard lock(mutex_);
    std::vector<std::string> list;
    for (const auto& [part, problem] : problems_) {
        if (!problem.empty()) {
            list.push_back(fmt::format("{}: {}", part, problem));
        }
    }
    return list;
}

void Health::self_test_passed() {
    const std::lock_guard lock(mutex_);
    self_test_time_ = Clock::now();
    has_passed_self_test_ = true;
}

bool Health::has_passed_self_test() const {
    const std::lock_guard lock(mutex_);
    return has_passed_self_test_;
}

std::chrono::duration<double> Health::self_test_age() const {
    const std::lock_guard lock(mutex_);
    return Clock::now() - self_test_time_;
}

void Health::add_feed(const std::string& name, std::optional<std::chrono::milliseconds> patience) {
    const std::lock_guard lock(mutex_);
    feeds_[name].patience = patience;
}

void Health::feed_succeeded(const std::string& name) {
    const std::lock_guard lock(mutex_);
    Feed& feed = feeds_.at(name);
    if (feed.failures > 0) {
        spdlog::info("feed {}: works again", name);
    }
    feed.since = Clock::now();
    feed.last_success = now();
    feed.error.clear();
    feed.failures = 0;
}

void Health::warn_of_feed(const std::string& name, const std::string& warning, bool stalls) {
    const std::lock_guard lock(mutex_);
    Feed& feed = feeds_.at(name);
    // The words may change every second, so only the start and the end are logged.
    if (feed.warning.empty() != warning.empty() || feed.has_stalling_warning != stalls) {
        spdlog::log(warning.empty() ? spdlog::level::info : spdlog::level::warn, "feed {}: {}", name,
                    warning.empty() ? "its answers are whole again" : warning);
    }
    feed.warning = warning;
    feed.has_stalling_warning = stalls;
}

void Health::feed_replied(const std::string& name, bool has_data) {
    feed_succeeded(name);
    std::unique_lock lock(mutex_);
    int& empty_replies = feeds_.at(name).empty_replies;
    empty_replies = has_data ? 0 : std::min(empty_replies + 1, most_in_a_row);
    const bool yields_nothing = empty_replies == most_in_a_row;
    lock.unlock();
    warn_of_feed(name, yields_nothing ? "it answers, but its replies hold nothing" : "");
}

void Health::feed_failed(const std::string& name, const std::string& error) {
    const std::string line = shortened(error, 300);
    const std::lock_guard lock(mutex_);
    Feed& feed = feeds_.at(name);
    ++feed.failures;
    if (std::exchange(feed.error, line) != line) {
        spdlog::warn("feed {}: {}", name, line);
    }
}

void Health::feed_is_idle(const std::string& name) {
    const std::lock_guard lock(mutex_);
    feeds_.at(name).failures = 0;
}

std::vector<FeedHealth> Health::feeds() const {
    const std::lock_guard lock(mutex_);
    std::vector<FeedHealth> list;
    for (const auto& [name, feed] : feeds_) {
        const auto age = Clock::now() - feed.since;
        list.push_back(
            {name, feed.last_success, age, feed.error.empty() && feed.has_stalling_warning ? feed.warning : feed.error,
             feed.has_stalling_warning || (feed.patience ? age > *feed.patience : feed.failures >= most_in_a_row),
             !feed.last_success && (feed.patience || feed.failures > 0), feed.warning});
    }
    return list;
}

void Health::adopt(const FeedHealth& feed) {
    const std::lock_guard lock(mutex_);
    if (const auto own = feeds_.find(feed.name); own != feeds_.end()) {
        own->second = {own->second.patience,
                       feed.last_success ? Clock::now() - (now() - *feed.last_success) : own->second.since,
                       feed.last_success,
                       feed.error,
                       feed.is_stalled      ? most_in_a_row
                       : feed.error.empty() ? 0
                                            : 1,
                       feed.warning};
    }
}

}  // namespace vshake
