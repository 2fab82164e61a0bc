#include "server/upkeep/status.hpp"

#include "core/base/json.hpp"

namespace vshake {

Json status_document(const Health& health) {
    Json feeds = Json::array();
    for (const auto& feed : health.feeds()) {
        feeds.push_back({{"name", feed.name},
                         {"stalled", feed.is_stalled},
                         {"last_success", feed.last_success ? Json(format_time(*feed.last_success)) : Json()},
                         {"error", feed.error.empty() ? Json() : Json(feed.error)}});
    }
    const auto problems = health.problems();
    return {
        {"time", format_time(now())}, {"ready", problems.empty()}, {"problems", problems}, {"feeds", std::move(feeds)}};
}

}  // namespace vshake
