#pragma once

#include <algorithm>
#include <cmath>

#include "core/domain/geodesy.hpp"
#include "grid/products/common/canvas.hpp"
#include "grid/products/common/isolines.hpp"

namespace vshake {

/// Places on a page: equirectangular, true to scale at the middle latitude of the map.
class MapView {
public:
    /// Shows the largest part of `whole` that has the frame's shape, with `focus` as near its centre as can be.
    /// A `zoom` above 1 shows that much less.
    MapView(const Box& frame, Bounds whole, Location focus, double zoom = 1)
        : frame_(frame),
          points_per_lat_(zoom * std::max(frame.height, frame.width * height_per_width(whole)) /
                          (whole.north - whole.south)),
          points_per_lon_(points_per_lat_ * lon_shrinkage(whole)) {
        const double lons = frame.width / points_per_lon_;
        const double lats = frame.height / points_per_lat_;
        const double west = std::max(whole.west, std::min(focus.lon - lons / 2, whole.east - lons));
        const double south = std::max(whole.south, std::min(focus.lat - lats / 2, whole.north - lats));
        bounds_ = {west, south, west + lons, south + lats};
    }

    static double height_per_width(Bounds whole) {
        return (whole.north - whole.south) / ((whole.east - whole.west) * lon_shrinkage(whole));
    }

    const Box& frame() const { return frame_; }
    Bounds bounds() const { return bounds_; }
    double points_per_km() const { return points_per_lat_ / (radians(1) * earth_radius_km); }

    Point point_of(Location at) const {
        return {frame_.x + (at.lon - bounds_.west) * points_per_lon_,
                frame_.y + (bounds_.north - at.lat) * points_per_lat_};
    }
    Location location_of(Point at) const {
        return {bounds_.west + (at.x - frame_.x) / points_per_lon_,
                bounds_.north - (at.y - frame_.y) / points_per_lat_};
    }
    Path path_of(const std::vector<Line>& lines) const {
        Path path;
        for (const auto& line : lines) {
            std::ranges::transform(line, std::back_inserter(path.emplace_back()),
                                   [&](Location at) { return point_of(at); });
        }
        return path;
    }

private:
    static double lon_shrinkage(Bounds whole) { return std::cos(radians((whole.north + whole.south) / 2)); }

    Box frame_;
    double points_per_lat_;
    double points_per_lon_;
    Bounds bounds_;
};

}  // namespace vshake
