#pragma once

#include <list>
#include <memory>
#include <mutex>
#include <string>
#include <unordered_map>

namespace vshake {

/// Shared values up to a budget, the least recently used going first. Safe to share between threads.
template <typename Value>
class LruCache {
public:
    using Shared = std::shared_ptr<const Value>;

    explicit LruCache(std::size_t budget) : budget_(budget) {}

    /// Null if absent.
    Shared find(const std::string& key) {
        const std::lock_guard lock(mutex_);
        const auto found = by_key_.find(key);
        if (found == by_key_.end()) {
            return nullptr;
        }
        by_recency_.splice(by_recency_.begin(), by_recency_, found->second);
        return found->second->value;
    }

    /// The newest value stays even if it alone is over the budget: else each of its readers would load a copy.
    void add(const std::string& key, Shared value, std::size_t cost) {
        const std::lock_guard lock(mutex_);
        if (by_key_.contains(key)) {
            return;
        }
        by_recency_.push_front({key, std::move(value), cost});
        by_key_[key] = by_recency_.begin();
        for (used_ += cost; used_ > budget_ && by_recency_.size() > 1; by_recency_.pop_back()) {
            used_ -= by_recency_.back().cost;
            by_key_.erase(by_recency_.back().key);
        }
    }

    void clear() {
        const std::lock_guard lock(mutex_);
        by_key_.clear();
        by_recency_.clear();
        used_ = 0;
    }

private:
    struct Entry {
        std::string key;
        Shared value;
        std::size_t cost;
    };

    std::mutex mutex_;
    std::size_t budget_;
    std::size_t used_ = 0;
    std::list<Entry> by_recency_;
    std::unordered_map<std::string, typename std::list<Entry>::iterator> by_key_;
};

}  // namespace vshake
