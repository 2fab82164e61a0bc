#include "server/http/content_cache.hpp"

#include "server/http/problem.hpp"

namespace vshake {
namespace {

/// Outweighs an empty tile.
constexpr std::size_t bookkeeping_bytes = 512;

}  // namespace

void ContentCache::fetch(const std::string& key, QueuePlace place, std::function<Content()> load, Receiver receiver) {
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
    auto run = [this, key, load = std::move(load)] {
        SharedContent content;
        std::exception_ptr failure;
        try {
            content = std::make_shared<const Content>(load());
            contents_.add(key, content, content->memory_bytes() + bookkeeping_bytes);
        } catch (const std::exception&) {
            failure = std::current_exception();
        }
        finish(key, content, failure);
    };
    place.post({std::move(run), [this, key] { finish(key, nullptr, std::make_exception_ptr(too_busy())); }});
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
