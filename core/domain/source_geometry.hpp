#pragma once

#include <array>
#include <optional>
#include <vector>

#include "core/domain/geodesy.hpp"
#include "core/domain/rupture.hpp"

namespace vshake {

struct SourceDistances {
    double epicentral_km = 0;
    double hypocentral_km = 0;
    double joyner_boore_km = 0;  ///< to the rupture's outline on the surface; 0 above it
    double rupture_km = 0;
};

/// Distances from an earthquake to places on the surface. With no rupture, the source is the hypocentre.
/// Horizontal distances are geodesics, and depth is at right angles to them, as in the published models.
class SourceGeometry {
public:
    SourceGeometry(DeepPoint hypocentre, const std::optional<Rupture>& rupture);

    SourceDistances distances_to(Location site) const;

    bool is_point() const { return triangles_.empty(); }
    double hypocentre_depth_km() const { return hypocentre_.depth_km; }
    double top_depth_km() const { return top_depth_km_; }
    double centre_depth_km() const { return (top_depth_km_ + bottom_depth_km_) / 2; }

private:
    DeepPoint hypocentre_;
    double top_depth_km_;
    double bottom_depth_km_;
    std::vector<std::array<Vector3, 3>> triangles_;  // km east, north and down from the epicentre
};

}  // namespace vshake
