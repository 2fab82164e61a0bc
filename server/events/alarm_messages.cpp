#include "server/events/alarm_messages.hpp"

#include <spdlog/spdlog.h>

#include "core/base/json.hpp"
#include "server/base/crypto.hpp"
#include "server/events/documents.hpp"

namespace vshake {
namespace {

/// These bookmarks hold each alarm's time and magnitude, so that the message that ends it can repeat them.
constexpr const char* told_alarms_topic = "told alarms";

Json notice_body(std::string_view type, const Message& notice, UtcTime created) {
    return {{"id", random_hex(16)},
            {"type", type},
            {"kind", type == "test" ? "test" : "actual"},
            {"created", format_time(created)},
            {"event", nullptr},
            {"notice", in_both_languages(notice)}};
}

void send_alarm(Store& store, const Settings& settings, const Message& notice, const Json& magnitude,
                const Json& ended) {
    const std::string link = page_link(settings.server.public_url, "", {});
    for (const auto& subscriber : settings.subscribers) {
        if (subscriber.alarms) {
            Json body = notice_body("alarm", notice, store.now());
            body["magnitude"] = magnitude;
            body["ended"] = ended;
            body["link"] = link.empty() ? Json() : Json(link);
            store.outbox().add(subscriber.key(), "", to_text(body));
        }
    }
}

}  // namespace

std::string test_message_body(UtcTime created) {
    return to_text(notice_body("test", message("test_message"), created));
}

void raise_alarm(Store& store, const Settings& settings, const std::string& key, const Message& alarm,
                 std::optional<double> magnitude) {
    store.transaction([&] {
        if (store.alarms().has(key)) {
            return;
        }
        store.alarms().save(key, to_text(to_json(alarm)));
        store.bookmarks(told_alarms_topic)
            .set(key, to_text({{"raised", format_time(store.now())}, {"magnitude", or_null(magnitude)}}));
        send_alarm(store, settings, alarm, or_null(magnitude), nullptr);
        store.after_commit([alarm] { spdlog::error("ALARM: {}", alarm.message); });
    });
}

void end_alarm(Store& store, const Settings& settings, const std::string& key, const Message& reason) {
    if (!store.alarms().has(key)) {
        return;  // this is the usual case, and it needs no transaction
    }
    store.transaction([&] {
        const auto raised = store.alarms().find(key);
        if (!raised) {
            return;
        }
        store.alarms().remove(key);
        const Json told = Json::parse(store.bookmarks(told_alarms_topic).get(key).value_or("{}"));
        store.bookmarks(told_alarms_topic).remove(key);
        const Message alarm = messages_from_json(Json::array({Json::parse(raised->document)})).front();
        const Message notice = message("alarm_over", reason, alarm);
        send_alarm(store, settings, notice, told.value("magnitude", Json()),
                   {{"alarm", in_both_languages(alarm)},
                    {"reason", in_both_languages(reason)},
                    {"raised", told.value("raised", format_time(raised->time))}});
        store.after_commit([notice] { spdlog::info("{}", notice.message); });
    });
}

}  // namespace vshake
