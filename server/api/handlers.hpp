#pragma once

// Each handler takes the request, the way back, and only those parts of the server that it uses.

#include <functional>

#include "server/api/routes.hpp"

namespace vshake {

class ContentCache;
class Health;
class Intake;
class LiveBoard;
class Metrics;
class Operations;
class PlaceIndex;
class ProductShelf;
class StatusBoard;
class StorageCheck;
class Store;
class StreamHub;
class VersionIndex;
struct FeltForm;
struct Lanes;
struct MapReads;
struct Region;
struct Settings;
struct WriteReplies;

/// Gives the operator's actions, in the name of whoever sent the request.
using OperationsBy = std::function<Operations(const Request&)>;

// check_handlers.cpp
void post_check(const Request& request, const Respond& respond, Store& store, const Settings& settings,
                const Region& region, const PlaceIndex& places, const WriteReplies& replies);
void list_checks(const Request& request, const Respond& respond, Store& store, const PlaceIndex& places);
void get_situation_report(const Request& request, const Respond& respond, Store& store, const MapReads& maps);

// dashboard_handlers.cpp
void get_dashboard(const Request& request, const Respond& respond, const Settings& settings);
void get_felt_page(const Request& request, const Respond& respond, const Settings& settings);
void get_dashboard_asset(const Request& request, const Respond& respond);

// event_handlers.cpp
void list_events(const Request& request, const Respond& respond, Store& store, VersionIndex& versions);
void get_event(const Request& request, const Respond& respond, Store& store, VersionIndex& versions);
void get_latest(const Request& request, const Respond& respond, Store& store, VersionIndex& versions,
                const MapReads& maps);
void get_solutions(const Request& request, const Respond& respond, Store& store, const Settings& settings);
void list_unused_observations(const Request& request, const Respond& respond, Store& store);
void get_observations(const Request& request, const Respond& respond, Store& store);

// facility_handlers.cpp
void get_facilities(const Request& request, const Respond& respond, Store& store);
void put_facilities(const Request& request, const Respond& respond, Store& store, const Settings& settings,
                    const Region& region);
void get_inspections(const Request& request, const Respond& respond, Store& store, const VersionIndex& versions,
                     ProductShelf& shelf);

// felt_handlers.cpp
void get_felt_form(const Request& request, const Respond& respond, const Settings& settings, FeltForm& form);
void put_felt_form(const Request& request, const Respond& respond, const Settings& settings, FeltForm& form);
void post_felt_answer(const Request& request, const Respond& respond, const Settings& settings, FeltForm& form);
void find_felt_places(const Request& request, const Respond& respond, const Settings& settings, FeltForm& form);
void list_felt_cells(const Request& request, const Respond& respond, Store& store, FeltForm& form);
void put_felt_cell(const Request& request, const Respond& respond, Store& store, FeltForm& form);

// intake_handlers.cpp
void post_event(const Request& request, const Respond& respond, Store& store, Intake& intake,
                const WriteReplies& replies);
void post_observations(const Request& request, const Respond& respond, Store& store, const Settings& settings,
                       Intake& intake, const WriteReplies& replies);
void post_timed_peaks(const Request& request, const Respond& respond, Store& store, Intake& intake,
                      const WriteReplies& replies);

// map_handlers.cpp
void list_maps(const Request& request, const Respond& respond, Store& store);
void get_map(const Request& request, const Respond& respond, Store& store, const VersionIndex& versions);
void get_point(const Request& request, const Respond& respond, const MapReads& maps);
void get_product(const Request& request, const Respond& respond, const MapReads& maps);
void get_tile(const Request& request, const Respond& respond, const MapReads& maps);
void get_wmts(const Request& request, const Respond& respond, const MapReads& maps);
void get_legends(const Request& request, const Respond& respond);
void get_messages(const Request& request, const Respond& respond);
void get_region(const Request& request, const Respond& respond, const Region& region, ContentCache& contents,
                Lanes& lanes);

// operator_handlers.cpp
void list_station_rules(const Request& request, const Respond& respond, Store& store);
void add_station_rule(const Request& request, const Respond& respond, Store& store, const OperationsBy& operations_by,
                      const WriteReplies& replies);
void restore_station(const Request& request, const Respond& respond, Store& store, const OperationsBy& operations_by,
                     const WriteReplies& replies);
void review_map(const Request& request, const Respond& respond, const OperationsBy& operations_by,
                const VersionIndex& versions, const WriteReplies& replies);
void cancel_event(const Request& request, const Respond& respond, const OperationsBy& operations_by,
                  const WriteReplies& replies);
void merge_event(const Request& request, const Respond& respond, const OperationsBy& operations_by,
                 const WriteReplies& replies);
void restore_event(const Request& request, const Respond& respond, const OperationsBy& operations_by,
                   const WriteReplies& replies);
void refresh_event(const Request& request, const Respond& respond, const OperationsBy& operations_by,
                   const WriteReplies& replies);
void post_exercise(const Request& request, const Respond& respond, Store& store, const Settings& settings,
                   const Region& region, Intake& intake, const WriteReplies& replies);
void list_actions(const Request& request, const Respond& respond, Store& store);

// record_handlers.cpp
void post_records(const Request& request, const Respond& respond, Store& store, const Settings& settings,
                  Intake& intake, const WriteReplies& replies);
void list_records(const Request& request, const Respond& respond, Store& store);
void get_record(const Request& request, const Respond& respond, Store& store);

// service_handlers.cpp
void get_stream(const Request& request, const Respond& respond, StreamHub& stream);
void get_health(const Request& request, const Respond& respond);
void get_status(const Request& request, const Respond& respond, const StatusBoard& status);
void get_live(const Request& request, const Respond& respond, const LiveBoard& board);
void get_token(const Request& request, const Respond& respond);
void get_readiness(const Request& request, const Respond& respond, Store& store, Health& health,
                   StorageCheck& storage_check);
void get_metrics(const Request& request, const Respond& respond, Store& store, const Settings& settings,
                 StreamHub& stream, Health& health, Metrics& metrics, StorageCheck& storage_check,
                 const StatusBoard& status);
void get_openapi(const Request& request, const Respond& respond);

}  // namespace vshake
