#pragma once

#include <string>
#include <string_view>

#include "core/json_fwd.hpp"
#include "grid/products/isolines.hpp"
#include "grid/products/map_label.hpp"

namespace vshake {

Json coordinates_of(const Line& line);
Json geojson_feature(std::string_view geometry_type, Json coordinates, Json properties);

/// A FeatureCollection with the label as its "metadata". Desktop GIS drops that member, so each feature also gets
/// the event's kind as the property "event_kind".
std::string geojson_collection(Json features, const MapLabel& label);

}  // namespace vshake
