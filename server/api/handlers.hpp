#pragma once

#include "server/api/routes.hpp"

namespace vshake {

// dashboard_handlers.cpp
Handler get_dashboard, get_dashboard_asset;

// event_handlers.cpp
Handler list_events, get_event, get_solutions, get_observations;

// facility_handlers.cpp
Handler get_facilities, put_facilities, get_inspections;

// intake_handlers.cpp
Handler post_event, post_observations, post_timed_peaks;

// map_handlers.cpp
Handler list_maps, get_map, get_point, get_product, get_tile, get_legends, get_region;

// operator_handlers.cpp
Handler list_station_rules, exclude_station, restore_station, review_map, cancel_event, restore_event, refresh_event,
    post_exercise, list_actions;

// record_handlers.cpp
Handler post_records, list_records, get_record;

// service_handlers.cpp
Handler get_stream, get_status, get_token, get_health, get_readiness, get_metrics, get_openapi;

}  // namespace vshake
