#pragma once

// Reading back the GeoJSON that vshake wrote or ships.

#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "core/base/json_fwd.hpp"
#include "grid/products/common/isolines.hpp"

namespace vshake {

/// Parses a FeatureCollection, holding only one feature at a time.
void for_each_feature(std::string_view collection, const std::function<void(Json&)>& visit);

/// Every line or ring of a feature, whatever its nesting.
std::vector<Line> lines_of(const Json& feature);

/// The outer ring, then the holes.
using Polygon = std::vector<Line>;

struct Zone {
    int degree = 0;
    std::vector<Polygon> polygons;
};

/// Reads the zones from zones.geojson, the lowest degree first.
std::vector<Zone> zones_of(std::string_view zones_geojson);

/// What a drawing shows of a station or a report.
struct MappedSite {
    std::string name;
    Location location;
    bool is_station = false;
    bool is_used = false;
    std::optional<double> intensity;
    std::string reason;  ///< why it is not used
};

std::vector<MappedSite> mapped_sites_of(std::string_view stations_geojson);

}  // namespace vshake
