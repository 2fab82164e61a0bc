#pragma once

#include <exception>
#include <functional>
#include <list>
#include <memory>
#include <mutex>
#include <string>
#include <unordered_map>
#include <vector>

#include "server/http/content.hpp"
#include "server/work_queue.hpp"

namespace vshake {

/// Content that never changes, kept in memory up to a budget, the least recently used going first. However many
/// ask at once for something that is not there, it is loaded once.
class ContentCache {
public:
    using SharedContent = std::shared_ptr<const Content>;
    /// Gets the content, or else the exception. Must not throw.
    using Receiver = std::function<void(const SharedContent&, const std::exception_ptr&)>;

    explicit ContentCache(std::size_t budget_bytes) : budget_bytes_(budget_bytes) {}

    /// Null if it is not in memory.
    SharedContent find(const std::string& key);

    /// Runs `load` on `queue`, unless the content is here or on its way.
    void fetch(const std::string& key, WorkQueue& queue, std::function<Content()> load, Receiver receiver);

private:
    struct Entry {
        std::string key;
        SharedContent content;

        /// With an allowance for the bookkeeping, which outweighs an empty tile.
        std::size_t memory_bytes() const { return content->memory_bytes() + 512; }
    };

    void finish(const std::string& key, const SharedContent& content, const std::exception_ptr& failure);

    std::mutex mutex_;
    std::size_t budget_bytes_;
    std::size_t used_bytes_ = 0;
    std::list<Entry> by_recency_;
    std::unordered_map<std::string, std::list<Entry>::iterator> by_key_;
    std::unordered_map<std::string, std::vector<Receiver>> loading_;
};

}  // namespace vshake
