#pragma once

#include <exception>
#include <functional>
#include <mutex>
#include <string>
#include <unordered_map>
#include <vector>

#include "server/base/lru_cache.hpp"
#include "server/base/work_queue.hpp"
#include "server/http/content.hpp"

namespace vshake {

/// Content that never changes, kept in memory up to a budget. However many ask at once for something that is not
/// there, it is loaded once.
class ContentCache {
public:
    using SharedContent = std::shared_ptr<const Content>;
    /// Gets the content, or else the exception. Must not throw.
    using Receiver = std::function<void(const SharedContent&, const std::exception_ptr&)>;

    explicit ContentCache(std::size_t budget_bytes) : contents_(budget_bytes) {}

    /// Null if it is not in memory.
    SharedContent find(const std::string& key) { return contents_.find(key); }

    /// Queues `load`, unless the content is here or on its way.
    void fetch(const std::string& key, QueuePlace place, std::function<Content()> load, Receiver receiver);

    void clear() { contents_.clear(); }

private:
    void finish(const std::string& key, const SharedContent& content, const std::exception_ptr& failure);

    LruCache<Content> contents_;

    std::mutex mutex_;
    std::unordered_map<std::string, std::vector<Receiver>> loading_;
};

}  // namespace vshake
