#pragma once

#include <array>
#include <string>
#include <variant>
#include <vector>

#include "core/domain/location.hpp"

namespace vshake {

/// A point underground; depth is positive down.
struct DeepPoint {
    Location location;
    double depth_km = 0;

    bool operator==(const DeepPoint&) const = default;
};

/// Corners in order: along the top edge, then back along the bottom edge.
using Quadrilateral = std::array<DeepPoint, 4>;

/// A plane placed by its hypocentre, so that it follows a revised origin. It dips to the right of strike.
struct FaultRectangle {
    double strike_deg = 0;
    double dip_deg = 90;
    double length_km = 0;
    double width_km = 0;
    double hypocentre_along_strike_km = 0;  ///< from the end where strike starts
    double hypocentre_down_dip_km = 0;      ///< from the top edge

    bool operator==(const FaultRectangle&) const = default;
};

struct Rupture {
    std::variant<FaultRectangle, std::vector<Quadrilateral>> shape;
    std::string reference;

    bool operator==(const Rupture&) const = default;
};

inline constexpr std::size_t max_rupture_quadrilaterals = 100;
inline constexpr double max_rupture_reach_km = 500;
inline constexpr double max_depth_km = 800;

std::vector<Quadrilateral> quadrilaterals_of(const Rupture& rupture, DeepPoint hypocentre);

/// Throws InputError for a rupture that is absurd in itself, reaches above ground or lies far from the hypocentre.
void validate(const Rupture& rupture, DeepPoint hypocentre);

}  // namespace vshake
