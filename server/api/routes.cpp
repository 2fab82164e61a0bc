#include "server/api/routes.hpp"

#include <array>

#include "server/api/handlers.hpp"

namespace vshake {

std::span<const Route> routes() {
    using enum Access;
    using enum Lane;
    static constexpr auto table = std::to_array<Route>({
        {"GET", "/api/v1/events/{id}/maps/{version}/point", reader, network, get_point},
        {"GET", "/api/v1/events/{id}/maps/{version}/inspections.json", token_reader, tiles, get_inspections},
        {"GET", "/api/v1/events/{id}/maps/{version}/inspections.csv", token_reader, tiles, get_inspections},
        {"GET", "/api/v1/events/{id}/maps/{version}/{product}", reader, network, get_product},
        {"GET", "/api/v1/events/{id}/maps/{version}/tiles/{layer}/{z}/{x}/{y}", reader, network, get_tile},
        {"GET", "/api/v1/events/{id}/maps/{version}", reader, reads, get_map},
        {"GET", "/api/v1/events/{id}/maps", reader, reads, list_maps},
        {"GET", "/api/v1/events/{id}/observations", reader, long_reads, get_observations},
        {"GET", "/api/v1/events/{id}/records", reader, reads, list_records},
        {"GET", "/api/v1/events/{id}/records/{station}", reader, long_reads, get_record},
        {"GET", "/api/v1/events/{id}/solutions", reader, reads, get_solutions},
        {"GET", "/api/v1/events/{id}", reader, reads, get_event},
        {"GET", "/api/v1/events", reader, reads, list_events},
        {"GET", "/api/v1/legends", reader, reads, get_legends},
        {"GET", "/api/v1/region.geojson", reader, network, get_region},
        {"GET", "/api/v1/status", reader, network, get_status},
        {"GET", "/api/v1/stream", reader, reads, get_stream},

        {"GET", "/api/v1/actions", token_reader, reads, list_actions},
        {"GET", "/api/v1/exclusions", token_reader, reads, list_station_rules},
        {"GET", "/api/v1/facilities", token_reader, reads, get_facilities},
        {"GET", "/api/v1/token", token_reader, network, get_token},

        {"POST", "/api/v1/events", ingest, writes, post_event},
        {"POST", "/api/v1/events/{id}/observations", ingest, writes, post_observations},
        {"POST", "/api/v1/events/{id}/records", ingest, records, post_records},
        {"POST", "/api/v1/observations", ingest, writes, post_timed_peaks},

        {"POST", "/api/v1/events/{id}/cancel", operate, writes, cancel_event},
        {"POST", "/api/v1/events/{id}/restore", operate, writes, restore_event},
        {"POST", "/api/v1/events/{id}/refresh", operate, writes, refresh_event},
        {"POST", "/api/v1/events/{id}/maps/{version}/review", operate, writes, review_map},
        {"POST", "/api/v1/events/{id}/exclusions", operate, writes, exclude_station},
        {"DELETE", "/api/v1/events/{id}/exclusions/{station}", operate, writes, restore_station},
        {"POST", "/api/v1/exclusions", operate, writes, exclude_station},
        {"DELETE", "/api/v1/exclusions/{station}", operate, writes, restore_station},
        {"POST", "/api/v1/exercises", operate, writes, post_exercise},
        {"PUT", "/api/v1/facilities", operate, writes, put_facilities},

        {"GET", "/", anyone, network, get_dashboard},
        {"GET", "/assets/{file}", anyone, network, get_dashboard_asset},
        {"GET", "/healthz", anyone, network, get_health},
        {"GET", "/readyz", anyone, reads, get_readiness},
        {"GET", "/metrics", reader, reads, get_metrics},
        {"GET", "/openapi.json", anyone, network, get_openapi},
    });
    return table;
}

}  // namespace vshake
