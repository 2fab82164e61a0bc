#include "core/base/embedded_file.hpp"
#include "core/base/json.hpp"
#include "core/base/text.hpp"
#include "core/base/version.hpp"
#include "server/api/handlers.hpp"
#include "server/base/metrics.hpp"
#include "server/feeds/live_board.hpp"
#include "server/http/content.hpp"
#include "server/http/problem.hpp"
#include "server/http/stream_hub.hpp"
#include "server/http/target.hpp"
#include "server/store/engine.hpp"
#include "server/upkeep/status.hpp"
#include "server/upkeep/storage_check.hpp"

namespace vshake {

std::span<const EmbeddedFile> api_documents();

void get_stream(const Request& request, const Respond& respond, StreamHub& stream) {
    Headers headers{{"Content-Type", "text/event-stream"}, {"Cache-Control", "no-store"}, {"X-Accel-Buffering", "no"}};
    if (request.method == "HEAD") {
        respond->send({200, std::move(headers)});
        return;
    }
    const auto header = request.header("last-event-id");
    const auto last_seen = header.empty() ? query_text(request, "last_event_id") : std::string(header);
    // An id that is not ours is treated like one that is too old.
    stream.subscribe(
        respond, std::move(headers),
        last_seen ? std::optional<std::int64_t>(parse_whole_number(*last_seen).value_or(-1)) : std::nullopt);
}

void get_health(const Request& request, const Respond& respond) {
    respond->send(json_response(request, {{"status", "ok"}, {"version", software_version()}}));
}

void get_status(const Request& request, const Respond& respond, const StatusBoard& status) {
    respond->send(json_response(request, status.document()));
}

void get_live(const Request& request, const Respond& respond, const LiveBoard& board) {
    // Each network thread compresses a document once, however many pages ask for it.
    thread_local std::pair<SharedText, std::optional<Content>> kept;
    auto& [document, content] = kept;
    if (const auto latest = board.document(); latest != document || !content) {
        document = latest;
        content.emplace("live.json", *latest);
    }
    respond->send(content_response(request, *content, "no-cache"));
}

void get_token(const Request& request, const Respond& respond) {
    const TokenHolder& caller = request.caller.value();
    respond->send(
        json_response(request, {{"name", caller.name}, {"role", name_of(caller.role)}, {"counties", caller.counties}}));
}

void get_readiness(const Request& request, const Respond& respond, Store& store, Health& health,
                   StorageCheck& storage_check) {
    storage_check.run();
    if (const auto problems = health.problems(); !problems.empty()) {
        respond->send(problem(503, joined(problems, "; "), {{"problems", problems}}));
        return;
    }
    respond->send(json_response(request, {{"status", "ready"},
                                          {"maps_owed", store.events().owed().size()},
                                          {"self_test", health.has_passed_self_test() ? "passed" : "pending"}}));
}

void get_metrics(const Request& /*request*/, const Respond& respond, Store& store, const Settings& settings,
                 StreamHub& stream, Health& health, Metrics& metrics, StorageCheck& storage_check,
                 const StatusBoard& status) {
    metrics.set(Gauge::maps_owed, static_cast<double>(store.events().owed().size()));
    metrics.set(Gauge::maps_failed, static_cast<double>(store.events().failed_count()));
    metrics.set(Gauge::free_disk, static_cast<double>(storage_check.free_bytes()));
    metrics.set(Gauge::leader, store.leads() ? 1 : 0);
    metrics.set(Gauge::ready, health.problems().empty() ? 1 : 0);
    metrics.set(Gauge::self_test_age, health.self_test_age().count());
    metrics.set(Gauge::alarms, static_cast<double>(status.alarm_count()));
    metrics.set(Gauge::streams, static_cast<double>(stream.client_count()));
    for (const auto& feed : health.feeds()) {
        metrics.set(Gauge::feed_age, feed.age.count(), feed.name);
        metrics.set(Gauge::feed_stalled, feed.is_stalled ? 1 : 0, feed.name);
        metrics.set(Gauge::feed_warning, feed.warning.empty() ? 0 : 1, feed.name);
    }
    try {
        for (const auto& subscriber : settings.subscribers) {
            metrics.set(Gauge::webhook_backlog, static_cast<double>(store.outbox().count(subscriber.key())),
                        subscriber.name);
        }
    } catch (const Unreachable&) {
        // The other metrics matter most just then.
    }
    Response response{200,
                      {{"Content-Type", "text/plain; version=0.0.4; charset=utf-8"}, {"Cache-Control", "no-store"}}};
    response.set_body(std::make_shared<const std::string>(metrics.text()));
    respond->send(std::move(response));
}

void get_openapi(const Request& request, const Respond& respond) {
    static const Content content("openapi.json", std::string(api_documents().front().content));
    respond->send(content_response(request, content, "no-cache"));
}

}  // namespace vshake
