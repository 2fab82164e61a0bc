#include "core/domain/rupture.hpp"

#include <fmt/core.h>

#include <cmath>

#include "core/base/input_error.hpp"
#include "core/domain/geodesy.hpp"

namespace vshake {
namespace {

Quadrilateral corners_of(const FaultRectangle& fault, DeepPoint hypocentre) {
    const double strike = radians(fault.strike_deg);
    const double dip = radians(fault.dip_deg);
    const auto corner = [&](double along_km, double down_km) {
        along_km -= fault.hypocentre_along_strike_km;
        down_km -= fault.hypocentre_down_dip_km;
        const double across_km = down_km * std::cos(dip);
        return DeepPoint{from_local_km(hypocentre.location, along_km * std::sin(strike) + across_km * std::cos(strike),
                                       along_km * std::cos(strike) - across_km * std::sin(strike)),
                         hypocentre.depth_km + down_km * std::sin(dip)};
    };
    return {corner(0, 0), corner(fault.length_km, 0), corner(fault.length_km, fault.width_km),
            corner(0, fault.width_km)};
}

void validate_rectangle(const FaultRectangle& fault) {
    require_within("rupture.strike_deg", fault.strike_deg, 0, 360);
    require_positive("rupture.dip_deg", fault.dip_deg, 90);
    require_positive("rupture.length_km", fault.length_km, 400);
    require_positive("rupture.width_km", fault.width_km, 200);
    require_within("rupture.hypocentre_along_strike_km", fault.hypocentre_along_strike_km, 0, fault.length_km);
    require_within("rupture.hypocentre_down_dip_km", fault.hypocentre_down_dip_km, 0, fault.width_km);
}

void validate_corner(DeepPoint corner, DeepPoint hypocentre) {
    require_within("rupture corner lon", corner.location.lon, -180, 180);
    require_within("rupture corner lat", corner.location.lat, -90, 90);
    if (corner.depth_km < -0.05) {
        throw InputError(
            "rupture",
            fmt::format("reaches {:.1f} km above ground; check its width, its dip and the depth", -corner.depth_km));
    }
    require_within("rupture corner depth_km", corner.depth_km, -0.05, max_depth_km);
    if (const double km = geodesic_km(hypocentre.location, corner.location); km > max_rupture_reach_km) {
        throw InputError("rupture", fmt::format("has a corner {:.0f} km from the epicentre, past the limit of {} km; "
                                                "corners are lon, lat, depth_km",
                                                km, max_rupture_reach_km));
    }
}

}  // namespace

std::vector<Quadrilateral> quadrilaterals_of(const Rupture& rupture, DeepPoint hypocentre) {
    if (const auto* fault = std::get_if<FaultRectangle>(&rupture.shape)) {
        return {corners_of(*fault, hypocentre)};
    }
    return std::get<std::vector<Quadrilateral>>(rupture.shape);
}

void validate(const Rupture& rupture, DeepPoint hypocentre) {
    require_plain_text("rupture.reference", rupture.reference, 2000);
    if (const auto* fault = std::get_if<FaultRectangle>(&rupture.shape)) {
        validate_rectangle(*fault);
    }
    const auto quadrilaterals = quadrilaterals_of(rupture, hypocentre);
    if (quadrilaterals.empty() || quadrilaterals.size() > max_rupture_quadrilaterals) {
        throw InputError("rupture", fmt::format("has {} quadrilaterals; it needs 1 to {}", quadrilaterals.size(),
                                                max_rupture_quadrilaterals));
    }
    for (const auto& quadrilateral : quadrilaterals) {
        for (const auto& corner : quadrilateral) {
            validate_corner(corner, hypocentre);
        }
    }
}

}  // namespace vshake
