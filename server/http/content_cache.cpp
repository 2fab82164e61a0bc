#include "server/http/content_cache.hpp"

#include "server/http/problem.hpp"

namespace vshake {

ContentCache::SharedContent ContentCache::find(const std::string& key) {
    const std::lock_guard lock(mutex_);
    const auto found = by_key_.find(key);
    if (found == by_key_.end()) {
        return nullptr;
    }
    by_recency_.splice(by_recency_.begin(), by_recency_, found->second);
    return found->second->content;
}

void ContentCache::fetch(const std::string& key, WorkQueue& queue, std::function<Content()> load, Receiver receiver) {
    {
        std::unique_lock lock(mutex_);
        if (const auto found = by_key_.find(key); found != by_key_.end()) {
            const SharedContent content = found->second->content;
            lock.unlock();
            receiver(content, nullptr);
            return;
        }
        auto& receivers = loading_[key];
        receivers.push_back(std::move(receiver));
        if (receivers.size() > 1) {
            return;
        }
    }
    const bool is_queued = queue.try_post([this, key, load = std::move(load)] {
        SharedContent content;
        std::exception_ptr failure;
        try {
            content = std::make_shared<const Content>(load());
        } catch (const std::exception&) {
            failure = std::current_exception();
        }
        finish(key, content, failure);
    });
    if (!is_queued) {
        finish(key, nullptr, std::make_exception_ptr(too_busy()));
    }
}

void ContentCache::finish(const std::string& key, const SharedContent& content, const std::exception_ptr& failure) {
    std::vector<Receiver> receivers;
    {
        const std::lock_guard lock(mutex_);
        receivers = std::move(loading_.extract(key).mapped());
        if (content) {
            by_recency_.push_front({key, content});
            by_key_[key] = by_recency_.begin();
            used_bytes_ += by_recency_.front().memory_bytes();
        }
        // The newest stays even if it is over the budget alone: else each of its readers would hold a copy.
        while (used_bytes_ > budget_bytes_ && by_recency_.size() > 1) {
            used_bytes_ -= by_recency_.back().memory_bytes();
            by_key_.erase(by_recency_.back().key);
            by_recency_.pop_back();
        }
    }
    for (const auto& receiver : receivers) {
        receiver(content, failure);
    }
}

}  // namespace vshake
