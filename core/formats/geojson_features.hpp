#pragma once

// Access to GeoJSON that may be malformed: what is missing, or of the wrong type, reads as null.

#include <string>
#include <vector>

#include "core/domain/location.hpp"
#include "core/formats/document.hpp"

namespace vshake {

const Json& member_of(const Json& object, const char* key);
/// A member as text; empty if absent.
std::string text_of(const Json& object, const char* key);

bool is_geojson(const Document& document);

/// Those of a FeatureCollection, or a lone Feature, or the one that an EMSC message wraps.
std::vector<const Json*> features_of(const Document& document);

/// Whether any feature passes a test.
bool has_feature(const Document& document, bool (*test)(const Json& feature));

/// Gives one coordinate of a Point feature as text, or "" if it is absent.
std::string coordinate_of(const Json& feature, std::size_t index);

/// Throws InputError unless the feature is a Point.
Location point_of(const Json& feature);

/// True for a Polygon with an intensity, as DYFI publishes its cells.
bool is_felt_cell(const Json& feature);

/// The middle of the box around a Polygon. Throws InputError if it has no ring of [lon, lat].
Location centre_of_polygon(const Json& feature);

}  // namespace vshake
