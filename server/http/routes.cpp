#include "server/http/routes.hpp"

#include <array>

#include "server/http/handlers.hpp"

namespace vshake {

std::span<const Route> routes() {
    using enum Access;
    using enum Lane;
    static constexpr auto table = std::to_array<Route>({
        {"GET", "/api/v1/events", reader, reads, list_events},
        {"POST", "/api/v1/events", ingest, writes, post_event},
        {"GET", "/api/v1/events/{id}", reader, reads, get_event},
        {"GET", "/api/v1/events/{id}/observations", reader, reads, get_observations},
        {"POST", "/api/v1/events/{id}/observations", ingest, writes, post_observations},
        {"GET", "/api/v1/events/{id}/maps", reader, reads, list_maps},
        {"GET", "/api/v1/events/{id}/maps/{version}", reader, reads, get_map},
        {"GET", "/api/v1/events/{id}/maps/{version}/point", reader, reads, get_point},
        {"GET", "/api/v1/events/{id}/maps/{version}/{product}", reader, network, get_product},
        {"GET", "/api/v1/stream", reader, reads, get_stream},
        {"GET", "/healthz", anyone, network, get_health},
        {"GET", "/readyz", anyone, reads, get_readiness},
        {"GET", "/openapi.json", anyone, network, get_openapi},
    });
    return table;
}

}  // namespace vshake
