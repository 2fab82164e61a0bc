#include "core/domain/source_geometry.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

namespace vshake {
namespace {

Vector3 operator-(Vector3 a, Vector3 b) {
    return {a.x - b.x, a.y - b.y, a.z - b.z};
}

double dot(Vector3 a, Vector3 b) {
    return a.x * b.x + a.y * b.y + a.z * b.z;
}

Vector3 cross(Vector3 a, Vector3 b) {
    return {a.y * b.z - a.z * b.y, a.z * b.x - a.x * b.z, a.x * b.y - a.y * b.x};
}

double distance_to_edge(Vector3 point, Vector3 start, Vector3 end) {
    const Vector3 edge = end - start;
    const double length_squared = dot(edge, edge);
    const double along = length_squared > 0 ? std::clamp(dot(point - start, edge) / length_squared, 0.0, 1.0) : 0;
    return distance(point - start, {along * edge.x, along * edge.y, along * edge.z});
}

double distance_to_triangle(Vector3 point, const std::array<Vector3, 3>& corners) {
    const Vector3 normal = cross(corners[1] - corners[0], corners[2] - corners[0]);
    bool faces_interior = dot(normal, normal) > 1e-12;  // a vertical fault's outline has no area
    double to_edges = std::numeric_limits<double>::infinity();
    for (std::size_t i = 0; i < 3; ++i) {
        const Vector3 start = corners[i];
        const Vector3 end = corners[(i + 1) % 3];
        faces_interior = faces_interior && dot(cross(end - start, point - start), normal) >= 0;
        to_edges = std::min(to_edges, distance_to_edge(point, start, end));
    }
    return faces_interior ? std::abs(dot(point - corners[0], normal)) / std::sqrt(dot(normal, normal)) : to_edges;
}

/// The distance to the box around the triangle: cheap, and never more than to the triangle itself.
double squared_distance_to_box(Vector3 point, const std::array<Vector3, 3>& corners) {
    const auto gap = [&](double Vector3::*axis) {
        const double low = std::min(std::min(corners[0].*axis, corners[1].*axis), corners[2].*axis);
        const double high = std::max(std::max(corners[0].*axis, corners[1].*axis), corners[2].*axis);
        return point.*axis - std::min(std::max(point.*axis, low), high);
    };
    const Vector3 gaps{gap(&Vector3::x), gap(&Vector3::y), gap(&Vector3::z)};
    return dot(gaps, gaps);
}

/// Only the triangles that may be nearer than the nearest first corner are measured. A `depth_factor` of 0 lays the
/// rupture flat on the surface.
double distance_to_nearest(Vector3 point, const std::vector<std::array<Vector3, 3>>& triangles, double depth_factor) {
    const auto placed = [=](Vector3 corner) { return Vector3{corner.x, corner.y, corner.z * depth_factor}; };
    double nearest_km = std::numeric_limits<double>::infinity();
    double squared_reach = nearest_km;
    for (const auto& triangle : triangles) {
        const Vector3 offset = point - placed(triangle[0]);
        squared_reach = std::min(squared_reach, dot(offset, offset));
    }
    constexpr double rounding_allowance_km2 = 1e-3;
    for (const auto& triangle : triangles) {
        const std::array corners{placed(triangle[0]), placed(triangle[1]), placed(triangle[2])};
        if (squared_distance_to_box(point, corners) <= squared_reach + rounding_allowance_km2) {
            nearest_km = std::min(nearest_km, distance_to_triangle(point, corners));
            squared_reach = std::min(squared_reach, nearest_km * nearest_km);
        }
    }
    return nearest_km;
}

}  // namespace

SourceGeometry::SourceGeometry(DeepPoint hypocentre, const std::optional<Rupture>& rupture)
    : hypocentre_(hypocentre), top_depth_km_(hypocentre.depth_km), bottom_depth_km_(hypocentre.depth_km) {
    if (!rupture) {
        return;
    }
    top_depth_km_ = max_depth_km;
    bottom_depth_km_ = 0;
    for (const auto& quadrilateral : quadrilaterals_of(*rupture, hypocentre)) {
        std::array<Vector3, 4> corners;
        for (std::size_t i = 0; i < corners.size(); ++i) {
            corners[i] = to_local_km(hypocentre.location, quadrilateral[i].location);
            corners[i].z = quadrilateral[i].depth_km;
            top_depth_km_ = std::min(top_depth_km_, corners[i].z);
            bottom_depth_km_ = std::max(bottom_depth_km_, corners[i].z);
        }
        triangles_.push_back({corners[0], corners[1], corners[2]});
        triangles_.push_back({corners[0], corners[2], corners[3]});
    }
}

SourceDistances SourceGeometry::distances_to(Location site) const {
    const Vector3 point = to_local_km(hypocentre_.location, site);
    const double epicentral_km = distance(point, {});
    const double hypocentral_km = distance(point, {0, 0, hypocentre_.depth_km});
    if (is_point()) {
        return {epicentral_km, hypocentral_km, epicentral_km, hypocentral_km};
    }
    return {epicentral_km, hypocentral_km, distance_to_nearest(point, triangles_, 0),
            distance_to_nearest(point, triangles_, 1)};
}

}  // namespace vshake
