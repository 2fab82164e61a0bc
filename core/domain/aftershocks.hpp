#pragma once

#include <chrono>
#include <cmath>

#include "core/domain/event.hpp"
#include "core/domain/geodesy.hpp"

namespace vshake {

/// For this long after a damaging earthquake, it stays the main event, and smaller ones nearby count as its
/// aftershocks.
inline constexpr std::chrono::days aftershock_period{7};

/// The zone is the distance window of Gardner and Knopoff (1974), in its usual fit: 40 km for M 5, and 75 km for M 7.2.
inline bool is_in_aftershock_zone(const Event& event, const Event& main_shock) {
    const double radius_km = std::pow(10, 0.1238 * main_shock.magnitude.value_or(0) + 0.983);
    return geodesic_km(event.hypocentre.location, main_shock.hypocentre.location) <= radius_km;
}

/// A later and larger earthquake is no aftershock, and nor is one whose size is still unknown.
inline bool is_aftershock_of(const Event& event, const Event& main_shock) {
    return event.time > main_shock.time && event.time - main_shock.time < aftershock_period && event.magnitude &&
           event.magnitude < main_shock.magnitude && is_in_aftershock_zone(event, main_shock);
}

}  // namespace vshake
