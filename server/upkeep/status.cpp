#include "server/upkeep/status.hpp"

#include <utility>

#include "core/base/json.hpp"
#include "core/base/version.hpp"
#include "server/events/alarm_messages.hpp"

namespace vshake {
namespace {

constexpr int max_remarks_shown = 50;
constexpr std::chrono::seconds headlines_last{5};

Json remarks_json(const std::vector<Remark>& remarks) {
    Json list = Json::array();
    for (const auto& remark : remarks) {
        list.push_back(Json::parse(remark.document));
        list.back()["time"] = format_time(remark.time);
    }
    return list;
}

}  // namespace

StatusBoard::StatusBoard(Store& store, const Health& health)
    : store_(store),
      health_(health),
      remarks_(std::make_shared<Json>(Json{{"latest", to_json(Headlines())},
                                           {"alarms", Json::array()},
                                           {"passed_over", Json::array()},
                                           {"passed_over_count", 0}})) {}

bool StatusBoard::refresh() {
    const auto remarks = store_.snapshot([this] {
        if (const std::int64_t notice = store_.notices().last_id();
            notice != headlines_notice_ || std::chrono::abs(store_.now() - headlines_time_) > headlines_last) {
            headlines_ = find_headlines(store_);
            headlines_notice_ = notice;
            headlines_time_ = store_.now();
        }
        return std::make_shared<const Json>(
            Json{{"latest", to_json(headlines_)},
                 {"alarms", remarks_json(store_.alarms().since(store_.now() - alarm_lifetime, max_remarks_shown))},
                 {"passed_over", remarks_json(store_.passed_over().since({}, max_remarks_shown))},
                 {"passed_over_count", store_.passed_over().count()}});
    });
    const std::lock_guard lock(mutex_);
    const auto before = std::exchange(remarks_, remarks);
    return before->at("alarms") != remarks->at("alarms") || before->at("latest") != remarks->at("latest");
}

std::size_t StatusBoard::alarm_count() const {
    const std::lock_guard lock(mutex_);
    return remarks_->at("alarms").size();
}

Json StatusBoard::document() const {
    Json feeds = Json::array();
    for (const auto& feed : health_.feeds()) {
        feeds.push_back({{"name", feed.name},
                         {"stalled", feed.is_stalled},
                         {"never_answered", feed.has_never_answered},
                         {"last_success", feed.last_success ? Json(format_time(*feed.last_success)) : Json()},
                         {"error", feed.error.empty() ? Json() : Json(feed.error)},
                         {"warning", feed.warning.empty() ? Json() : Json(feed.warning)}});
    }
    const auto problems = health_.problems();
    Json status{
        {"time", format_time(now())}, {"ready", problems.empty()}, {"problems", problems}, {"feeds", std::move(feeds)}};
    status["version"] = software_version();
    status["leader"] = store_.leads();
    const std::lock_guard lock(mutex_);
    status.update(*remarks_);
    return status;
}

}  // namespace vshake
