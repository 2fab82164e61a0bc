#include "core/embedded_file.hpp"
#include "core/json.hpp"
#include "core/version.hpp"
#include "server/http/handlers.hpp"
#include "server/http/target.hpp"
#include "server/services.hpp"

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

void get_readiness(Services& services, const Request& request, const Respond& respond) {
    respond->send(json_response(request, {{"status", "ready"}, {"maps_owed", services.store.events().owed().size()}}));
}

void get_openapi(Services& /*services*/, const Request& request, const Respond& respond) {
    static const Content content("openapi.json", std::string(api_documents().front().content));
    respond->send(content_response(request, content, "no-cache"));
}

}  // namespace vshake
