#pragma once

#include <string>

#include "core/base/json_fwd.hpp"

namespace vshake {

/// Each takes a list of event documents. The properties of a feature are flat, as a GIS needs them.
std::string events_geojson(const Json& events);
/// `origin` is this server's scheme and host.
std::string events_atom(const Json& events, const std::string& origin);

}  // namespace vshake
