#include "server/api/routes.hpp"

#include <array>
#include <functional>

#include "server/api/handlers.hpp"
#include "server/api/map_reads.hpp"
#include "server/api/write_reply.hpp"
#include "server/app/services.hpp"
#include "server/events/operations.hpp"

namespace vshake {
namespace {

/// The parts of the server that a route may hand to its handler.
namespace part {

constexpr auto store = &Services::store;
constexpr auto settings = &Services::settings;
constexpr auto region = &Services::region;
constexpr auto place_index = &Services::place_index;
constexpr auto intake = &Services::intake;
constexpr auto felt = &Services::felt;
constexpr auto versions = &Services::versions;
constexpr auto shelf = &Services::shelf;
constexpr auto contents = &Services::contents;
constexpr auto lanes = &Services::lanes;
constexpr auto status = &Services::status;
constexpr auto live_board = &Services::live_board;
constexpr auto stream = &Services::stream;
constexpr auto health = &Services::health;
constexpr auto metrics = &Services::metrics;
constexpr auto storage_check = &Services::storage_check;

Store& read_store(Services& services) {
    return services.read_store;
}

WriteReplies replies(Services& services) {
    return {services.store, services.queue, std::chrono::seconds(services.settings.server.wait_timeout_s)};
}

OperationsBy operations(Services& services) {
    return [&services](const Request& request) {
        return Operations(services.store, services.versions, services.settings, request.caller.value().name);
    };
}

MapReads maps(Services& services) {
    return {services.versions, services.shelf, services.contents, services.lanes,
            services.settings.server.private_reads};
}

}  // namespace part

template <auto handler, auto... parts>
void with([[maybe_unused]] Services& services, const Request& request, const Respond& respond) {
    handler(request, respond, std::invoke(parts, services)...);
}

}  // namespace

std::span<const Route> routes() {
    using enum Access;
    using enum Lane;
    using namespace part;
    static constexpr auto table = std::to_array<Route>({
        {"GET", "/api/v1/events/{id}/maps/{version}/point", reader, network, with<get_point, maps>},
        {"GET", "/api/v1/events/{id}/maps/{version}/inspections.json", token_reader, tiles,
         with<get_inspections, read_store, versions, shelf>},
        {"GET", "/api/v1/events/{id}/maps/{version}/inspections.csv", token_reader, tiles,
         with<get_inspections, read_store, versions, shelf>},
        {"GET", "/api/v1/events/{id}/maps/{version}/wmts.xml", reader, reads, with<get_wmts, maps>},
        {"GET", "/api/v1/events/{id}/maps/{version}/{product}", reader, network, with<get_product, maps>},
        {"GET", "/api/v1/events/{id}/maps/{version}/tiles/{layer}/{z}/{x}/{y}", reader, network, with<get_tile, maps>},
        {"GET", "/api/v1/events/{id}/maps/{version}", reader, reads, with<get_map, read_store, versions>},
        {"GET", "/api/v1/events/{id}/maps", reader, reads, with<list_maps, read_store>},
        {"GET", "/api/v1/events/{id}/observations", reader, long_reads, with<get_observations, read_store>},
        {"GET", "/api/v1/events/{id}/records", reader, reads, with<list_records, read_store>},
        {"GET", "/api/v1/events/{id}/records/{station}", reader, long_reads, with<get_record, read_store>},
        {"GET", "/api/v1/events/{id}/solutions", reader, reads, with<get_solutions, read_store, settings>},
        {"GET", "/api/v1/events/{id}/checks", reader_or_token, long_reads, with<list_checks, read_store, place_index>},
        {"GET", "/api/v1/events/{id}/situation.pdf", reader_or_token, network,
         with<get_situation_report, read_store, maps>},
        {"GET", "/api/v1/events/{id}/situation-en.pdf", reader_or_token, network,
         with<get_situation_report, read_store, maps>},
        {"GET", "/api/v1/events/{id}", reader, reads, with<get_event, read_store, versions>},
        {"GET", "/api/v1/events", reader, reads, with<list_events, read_store, versions>},
        {"GET", "/api/v1/events.geojson", reader, reads, with<list_events, read_store, versions>},
        {"GET", "/api/v1/events.atom", reader, reads, with<list_events, read_store, versions>},
        {"GET", "/api/v1/latest", reader, reads, with<get_latest, read_store, versions, maps>},
        {"GET", "/api/v1/latest/{product}", reader, reads, with<get_latest, read_store, versions, maps>},
        {"GET", "/api/v1/legends", reader, reads, with<get_legends>},
        {"GET", "/api/v1/messages", reader, reads, with<get_messages>},
        {"GET", "/api/v1/region.geojson", reader, network, with<get_region, region, contents, lanes>},
        {"GET", "/api/v1/status", reader, network, with<get_status, status>},
        {"GET", "/api/v1/live", reader, network, with<get_live, live_board>},
        {"GET", "/api/v1/stream", reader, reads, with<get_stream, stream>},

        {"GET", "/api/v1/actions", token_reader, reads, with<list_actions, read_store>},
        {"GET", "/api/v1/exclusions", token_reader, reads, with<list_station_rules, read_store>},
        {"GET", "/api/v1/facilities", token_reader, reads, with<get_facilities, read_store>},
        {"GET", "/api/v1/observations", token_reader, long_reads, with<list_unused_observations, read_store>},
        {"GET", "/api/v1/token", token_reader, network, with<get_token>},

        {"POST", "/api/v1/events/{id}/checks", field, writes,
         with<post_check, store, settings, region, place_index, replies>},

        {"POST", "/api/v1/events", ingest, writes, with<post_event, store, intake, replies>},
        {"POST", "/api/v1/events/{id}/observations", ingest, writes,
         with<post_observations, store, settings, intake, replies>},
        {"POST", "/api/v1/events/{id}/records", ingest, records, with<post_records, store, settings, intake, replies>},
        {"POST", "/api/v1/observations", ingest, writes, with<post_timed_peaks, store, intake, replies>},

        {"POST", "/api/v1/events/{id}/cancel", operate, writes, with<cancel_event, operations, replies>},
        {"POST", "/api/v1/events/{id}/merge", operate, writes, with<merge_event, operations, replies>},
        {"POST", "/api/v1/events/{id}/restore", operate, writes, with<restore_event, operations, replies>},
        {"POST", "/api/v1/events/{id}/refresh", operate, writes, with<refresh_event, operations, replies>},
        {"POST", "/api/v1/events/{id}/maps/{version}/review", operate, writes,
         with<review_map, operations, versions, replies>},
        {"POST", "/api/v1/events/{id}/exclusions", operate, writes, with<add_station_rule, store, operations, replies>},
        {"DELETE", "/api/v1/events/{id}/exclusions/{station}", operate, writes,
         with<restore_station, store, operations, replies>},
        {"POST", "/api/v1/events/{id}/inclusions", operate, writes, with<add_station_rule, store, operations, replies>},
        {"DELETE", "/api/v1/events/{id}/inclusions/{station}", operate, writes,
         with<restore_station, store, operations, replies>},
        {"POST", "/api/v1/exclusions", operate, writes, with<add_station_rule, store, operations, replies>},
        {"DELETE", "/api/v1/exclusions/{station}", operate, writes, with<restore_station, store, operations, replies>},
        {"POST", "/api/v1/exercises", operate, writes, with<post_exercise, store, settings, region, intake, replies>},
        {"PUT", "/api/v1/facilities", operate, writes, with<put_facilities, store, settings, region>},

        {"GET", "/api/v1/felt", anyone, network, with<get_felt_form, settings, felt>},
        {"POST", "/api/v1/felt", anyone, network, with<post_felt_answer, settings, felt>},
        {"PUT", "/api/v1/felt", operate, writes, with<put_felt_form, settings, felt>},
        {"GET", "/api/v1/felt/places", anyone, reads, with<find_felt_places, settings, felt>},
        {"GET", "/api/v1/events/{id}/felt", token_reader, reads, with<list_felt_cells, read_store, felt>},
        {"PUT", "/api/v1/events/{id}/felt/{cell}", operate, writes, with<put_felt_cell, store, felt>},

        {"GET", "/felt", anyone, network, with<get_felt_page, settings>},
        {"GET", "/", anyone, network, with<get_dashboard, settings>},
        {"GET", "/assets/{file}", anyone, network, with<get_dashboard_asset>},
        {"GET", "/healthz", anyone, network, with<get_health>},
        {"GET", "/readyz", anyone, reads, with<get_readiness, read_store, health, storage_check>},
        {"GET", "/metrics", reader, reads,
         with<get_metrics, read_store, settings, stream, health, metrics, storage_check, status>},
        {"GET", "/openapi.json", anyone, network, with<get_openapi>},
    });
    return table;
}

}  // namespace vshake
