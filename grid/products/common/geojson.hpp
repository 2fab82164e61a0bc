#pragma once

#include <functional>
#include <string>
#include <string_view>

#include "core/base/json_fwd.hpp"
#include "grid/products/common/isolines.hpp"
#include "grid/products/common/map_label.hpp"

namespace vshake {

Json coordinates_of(const Line& line);
Json geojson_feature(std::string_view geometry_type, Json coordinates, Json properties);

/// Writes a FeatureCollection a feature at a time. As one tree, it would take ten times the memory of its text.
class FeatureCollectionWriter {
public:
    explicit FeatureCollectionWriter(const Json& metadata);

    void add(const Json& feature);
    /// Add nothing after this.
    std::string finish();

private:
    std::string text_;
};

/// A FeatureCollection with the label as its "metadata". Desktop GIS drops that member, so each feature also gets
/// the event's kind as the property "event_kind".
std::string geojson_collection(Json features, const MapLabel& label);
/// The same, of feature_at(0) ... feature_at(count - 1).
std::string geojson_collection(std::size_t count, const std::function<Json(std::size_t)>& feature_at,
                               const MapLabel& label);

/// Of a collection written here. GDAL streams a file only if its features start in the first few kilobytes, which a
/// rupture in the metadata can fill; it then parses the whole file, into about twenty times its size.
std::string without_metadata(std::string collection);

}  // namespace vshake
