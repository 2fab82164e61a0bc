#include "core/base/embedded_file.hpp"
#include "core/base/json.hpp"
#include "core/base/text.hpp"
#include "core/base/version.hpp"
#include "server/api/handlers.hpp"
#include "server/app/services.hpp"
#include "server/http/problem.hpp"
#include "server/http/target.hpp"

namespace vshake {

std::span<const EmbeddedFile> api_documents();

void get_stream(Services& services, const Request& request, const Respond& respond) {
    Headers headers{{"Content-Type", "text/event-stream"}, {"Cache-Control", "no-store"}, {"X-Accel-Buffering", "no"}};
    if (request.method == "HEAD") {
        respond->send({200, std::move(headers)});
        return;
    }
    const auto header = request.header("last-event-id");
    const auto last_seen = header.empty() ? query_text(request, "last_event_id") : std::string(header);
    // An id that is not ours is treated like one that is too old.
    services.stream.subscribe(
        respond, std::move(headers),
        last_seen ? std::optional<std::int64_t>(parse_whole_number(*last_seen).value_or(-1)) : std::nullopt);
}

void get_health(Services& /*services*/, const Request& request, const Respond& respond) {
    respond->send(json_response(request, {{"status", "ok"}, {"version", software_version()}}));
}

void get_status(Services& services, const Request& request, const Respond& respond) {
    respond->send(json_response(request, services.status()));
}

void get_token(Services& /*services*/, const Request& request, const Respond& respond) {
    respond->send(json_response(
        request, {{"name", request.caller.value().name}, {"role", name_of(request.caller.value().role)}}));
}

void get_readiness(Services& services, const Request& request, const Respond& respond) {
    services.storage_check.run();
    if (const auto problems = services.health.problems(); !problems.empty()) {
        respond->send(problem(503, joined(problems, "; "), {{"problems", problems}}));
        return;
    }
    respond->send(
        json_response(request, {{"status", "ready"},
                                {"maps_owed", services.store.events().owed().size()},
                                {"self_test", services.health.has_passed_self_test() ? "passed" : "pending"}}));
}

void get_metrics(Services& services, const Request& /*request*/, const Respond& respond) {
    Metrics& metrics = services.metrics;
    metrics.set(Gauge::maps_owed, static_cast<double>(services.store.events().owed().size()));
    metrics.set(Gauge::maps_failed, static_cast<double>(services.store.events().failed_count()));
    metrics.set(Gauge::free_disk, static_cast<double>(services.storage_check.free_bytes()));
    metrics.set(Gauge::ready, services.health.problems().empty() ? 1 : 0);
    metrics.set(Gauge::self_test_age, services.health.self_test_age().count());
    metrics.set(Gauge::streams, static_cast<double>(services.stream.client_count()));
    for (const auto& feed : services.health.feeds()) {
        metrics.set(Gauge::feed_age, feed.age.count(), feed.name);
        metrics.set(Gauge::feed_stalled, feed.is_stalled ? 1 : 0, feed.name);
    }
    for (const auto& subscriber : services.settings.webhooks) {
        metrics.set(Gauge::webhook_backlog, static_cast<double>(services.store.outbox().count(subscriber.name)),
                    subscriber.name);
    }
    Response response{200,
                      {{"Content-Type", "text/plain; version=0.0.4; charset=utf-8"}, {"Cache-Control", "no-store"}}};
    response.set_body(std::make_shared<const std::string>(metrics.text()));
    respond->send(std::move(response));
}

void get_openapi(Services& /*services*/, const Request& request, const Respond& respond) {
    static const Content content("openapi.json", std::string(api_documents().front().content));
    respond->send(content_response(request, content, "no-cache"));
}

}  // namespace vshake
