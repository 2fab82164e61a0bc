#pragma once

#include "server/http/routes.hpp"

namespace vshake {

// event_handlers.cpp
Handler list_events, get_event, get_observations;

// intake_handlers.cpp
Handler post_event, post_observations;

// map_handlers.cpp
Handler list_maps, get_map, get_point, get_product;

// service_handlers.cpp
Handler get_stream, get_health, get_readiness, get_openapi;

}  // namespace vshake
