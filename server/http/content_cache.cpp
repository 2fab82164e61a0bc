#include "server/http/content_cache.hpp"

#include "server/http/problem.hpp"

namespace vshake {
namespace {

constexpr std::size_t large_content_bytes = 4 << 20;
/// Outweighs an empty tile.
constexpr std::size_t bookkeeping_bytes = 512;

}  // namespace

void ContentCache::fetch(const std::string& key, WorkQueue& queue, std::function<Content()> load, Receiver receiver) {
    {
        std::unique_lock lock(mutex_);
        if (const auto content = contents_.find(key)) {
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
            content = admit(key, load());
        } catch (const std::exception&) {
            failure = std::current_exception();
        }
        finish(key, content, failure);
    });
    if (!is_queued) {
        finish(key, nullptr, std::make_exception_ptr(too_busy()));
    }
}

ContentCache::SharedContent ContentCache::admit(const std::string& key, Content content) {
    if (content.memory_bytes() >= large_content_bytes) {
        const std::lock_guard lock(mutex_);
        std::size_t held_bytes = 0;
        std::erase_if(large_, [&](const std::weak_ptr<const std::string>& weak) {
            const auto text = weak.lock();
            held_bytes += text ? text->size() : 0;
            return !text;
        });
        if (held_bytes > max_large_bytes_) {
            throw too_busy();
        }
        large_.insert(large_.end(), {content.plain, content.gzipped});
    }
    auto shared = std::make_shared<const Content>(std::move(content));
    contents_.add(key, shared, shared->memory_bytes() + bookkeeping_bytes);
    return shared;
}

void ContentCache::finish(const std::string& key, const SharedContent& content, const std::exception_ptr& failure) {
    std::vector<Receiver> receivers;
    {
        const std::lock_guard lock(mutex_);
        receivers = std::move(loading_.extract(key).mapped());
    }
    for (const auto& receiver : receivers) {
        receiver(content, failure);
    }
}

}  // namespace vshake
