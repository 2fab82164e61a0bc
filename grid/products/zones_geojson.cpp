// Zones are the faces into which the lines between degrees cut the raster's outline. Built that way they are valid
// and share their edges exactly, and the raster is traced only once.

#include "grid/products/zones_geojson.hpp"

#include <gdal_alg.h>
#include <ogr_geometry.h>

#include <array>
#include <numeric>

#include "core/base/json.hpp"
#include "core/domain/quantity.hpp"
#include "grid/numerics/gdal_support.hpp"
#include "grid/products/common/geojson.hpp"

namespace vshake {
namespace {

OGRLineString to_line_string(const Line& line) {
    OGRLineString geometry;
    for (const auto& location : line) {
        geometry.addPoint(location.lon, location.lat);
    }
    return geometry;
}

OGRGeometryUniquePtr cut_into_faces(const Lattice& lattice, const Isolines& isolines) {
    const auto corner = [&](int east, int south) {
        return pixel_to_location(lattice, east * lattice.columns, south * lattice.rows);
    };
    const auto outline = to_line_string({corner(0, 0), corner(0, 1), corner(1, 1), corner(1, 0), corner(0, 0)});
    OGRMultiLineString edges;
    edges.addGeometry(&outline);
    for (const auto& [level, lines] : isolines) {
        for (std::size_t i = 0; i < lines.size() && level != std::floor(level); ++i) {
            const auto edge = to_line_string(lines[i]);
            edges.addGeometry(&edge);
        }
    }
    const OGRGeometryUniquePtr split(edges.Union(&outline));  // a union splits lines where they meet
    require_gdal(split != nullptr, "join the contours");
    const OGRGeometryUniquePtr pieces(OGRGeometryFactory::forceToMultiLineString(split->clone()));
    OGRGeometryUniquePtr faces(pieces->Polygonize());
    require_gdal(faces != nullptr, "form the zones");
    return faces;
}

/// The degree of most of the nodes in each face, or for a sliver with no node, the degree at its edge.
std::vector<int> degrees_of(OGRGeometryCollection& faces, const Lattice& lattice, const Raster& intensity) {
    std::vector<OGRGeometryH> handles;
    for (auto* face : faces) {
        handles.push_back(OGRGeometry::ToHandle(face));
    }
    std::vector<double> numbers(handles.size());
    std::iota(numbers.begin(), numbers.end(), 1);
    Raster face_at(lattice.size());
    const int band = 1;
    require_gdal(
        GDALRasterizeGeometries(as_dataset(lattice, {&face_at}).get(), 1, &band, static_cast<int>(handles.size()),
                                handles.data(), nullptr, nullptr, numbers.data(), nullptr, nullptr, nullptr) == CE_None,
        "match the zones with the raster");
    std::vector<std::array<std::size_t, roman_degrees.size() + 1>> votes(handles.size() + 1);
    for (std::size_t node = 0; node < face_at.size(); ++node) {
        ++votes[static_cast<std::size_t>(face_at[node])][degree_of(intensity[node])];
    }
    std::vector<int> degrees;
    for (auto* face : faces) {
        const auto& counts = votes[degrees.size() + 1];
        const auto winner = static_cast<int>(std::ranges::max_element(counts) - counts.begin());
        const auto* ring = face->toPolygon()->getExteriorRing();
        degrees.push_back(winner > 0 ? winner
                                     : degree_of(interpolate(lattice, intensity, {ring->getX(0), ring->getY(0)})));
    }
    return degrees;
}

/// RFC 7946: outer rings run anticlockwise, and holes clockwise.
Json polygon_coordinates(const OGRPolygon& polygon) {
    Json rings = Json::array();
    for (const auto* ring : polygon) {
        Line line;
        for (const auto& point : *ring) {
            line.push_back({point.getX(), point.getY()});
        }
        if ((ring->isClockwise() != 0) == rings.empty()) {
            std::ranges::reverse(line);
        }
        rings.push_back(coordinates_of(line));
    }
    return rings;
}

Json zone_feature(int degree, const OGRMultiPolygon& faces) {
    // Faces of one degree touch along an edge only where simplified lines have crossed.
    const OGRGeometryUniquePtr zone(
        OGRGeometryFactory::forceToMultiPolygon(faces.IsValid() != 0 ? faces.clone() : faces.UnionCascaded()));
    require_gdal(zone != nullptr, "merge a zone");
    Json coordinates = Json::array();
    for (const auto* polygon : *zone->toMultiPolygon()) {
        coordinates.push_back(polygon_coordinates(*polygon));
    }
    return geojson_feature("MultiPolygon", std::move(coordinates),
                           {{"degree", degree}, {"intensity", degree}, {"label", roman_numeral(degree)}});
}

}  // namespace

std::string make_zones_geojson(const Lattice& lattice, const Raster& intensity, const Isolines& isolines,
                               const MapLabel& label) {
    start_gdal();
    const auto cut = cut_into_faces(lattice, isolines);
    OGRGeometryCollection& faces = *cut->toGeometryCollection();
    const auto degrees = degrees_of(faces, lattice, intensity);
    std::map<int, OGRMultiPolygon> zones;
    for (std::size_t i = 0; i < degrees.size(); ++i) {
        zones[degrees[i]].addGeometry(faces.getGeometryRef(static_cast<int>(i)));
    }
    Json features = Json::array();
    for (const auto& [degree, zone] : zones) {
        features.push_back(zone_feature(degree, zone));
    }
    return geojson_collection(std::move(features), label);
}

}  // namespace vshake
