#include "server/http/stream_hub.hpp"

#include <fmt/core.h>

namespace vshake {
namespace {

constexpr std::chrono::seconds heartbeat_interval{10};

std::string format_notice(const Notice& notice) {
    return fmt::format("id: {}\nevent: {}\ndata: {}\n\n", notice.id, notice.type, notice.document);
}

}  // namespace

StreamHub::StreamHub(Store& store, std::function<std::string()> status)
    : store_(store),
      status_(std::move(status)),
      sent_id_(store.notices().last_id()),
      next_heartbeat_(std::chrono::steady_clock::now() + heartbeat_interval),
      loop_("the stream", [this](const std::stop_token&) { return step(); }) {}

void StreamHub::stop() {
    loop_.stop();
    const std::lock_guard lock(mutex_);
    clients_.clear();
}

void StreamHub::subscribe(const Respond& client, Headers headers, std::optional<std::int64_t> last_seen_id) {
    const std::string status = status_();
    const std::lock_guard lock(mutex_);
    if (last_seen_id > sent_id_) {
        send_news("");  // the client may come from a node that was a moment ahead
    }
    std::string text = "retry: 2000\n\n";
    if (last_seen_id) {
        text += replay_after(*last_seen_id).value_or(format_notice({sent_id_, "reset", "{}"}));
    }
    // Its id lets a client that has seen no notice yet resume from here.
    text += format_notice({sent_id_, "status", status});
    client->begin_stream(std::move(headers));
    client->push(std::make_shared<const std::string>(std::move(text)));
    clients_.push_back(client);
}

std::optional<std::string> StreamHub::replay_after(std::int64_t id) {
    if (id < std::max<std::int64_t>(sent_id_ - NoticeStore::kept, 0)) {
        return std::nullopt;
    }
    std::string text;
    for (const auto& notice : store_.notices().after(id)) {
        if (notice.id <= sent_id_) {
            text += format_notice(notice);
            id = notice.id;
        }
    }
    // A node's held copy may lack the last notices that were sent. What the client reloads now lacks them too.
    owes_reset_ = owes_reset_ || id < sent_id_;
    return id == sent_id_ ? std::optional(text) : std::nullopt;
}

std::size_t StreamHub::client_count() {
    const std::lock_guard lock(mutex_);
    std::erase_if(clients_, [](const std::weak_ptr<Responder>& client) { return client.expired(); });
    return clients_.size();
}

std::chrono::milliseconds StreamHub::step() {
    const auto time = std::chrono::steady_clock::now();
    const bool beats = owes_beat_.exchange(false) || time >= next_heartbeat_;
    const std::string heartbeat = beats ? "event: status\ndata: " + status_() + "\n\n" : "";
    next_heartbeat_ = beats ? time + heartbeat_interval : next_heartbeat_;

    const std::lock_guard lock(mutex_);
    send_news(heartbeat);
    return std::chrono::ceil<std::chrono::milliseconds>(next_heartbeat_ - time);
}

void StreamHub::send_news(const std::string& heartbeat) {
    const bool resets = owes_reset_ && store_.notices().last_id() >= sent_id_;
    std::string text = resets ? format_notice({sent_id_, "reset", "{}"}) : "";
    for (const auto& notice : store_.notices().after(sent_id_)) {
        text += format_notice(notice);
        sent_id_ = notice.id;
    }
    owes_reset_ = owes_reset_ && !resets;
    if (!text.empty()) {
        store_.catch_up();
    }
    if (const auto shared = std::make_shared<const std::string>(text + heartbeat); !shared->empty()) {
        std::erase_if(clients_, [&](const std::weak_ptr<Responder>& weak) {
            const auto client = weak.lock();
            return !client || !client->push(shared);
        });
    }
}

}  // namespace vshake
