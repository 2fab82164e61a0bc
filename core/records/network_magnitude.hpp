#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "core/domain/event.hpp"
#include "core/domain/observations.hpp"

namespace vshake {

inline constexpr std::string_view own_magnitude_type = "ML(vshake)";
inline constexpr double max_magnitude_distance_km = 600;

struct StationMagnitude {
    std::string station;
    double wood_anderson_mm = 0;
    double hypocentral_km = 0;
    double magnitude = 0;
    std::string left_out;  ///< why; empty if it counts
};

struct NetworkMagnitude {
    double magnitude = 0;          ///< the median of the stations that count
    std::optional<double> spread;  ///< their standard deviation, if there are several
    std::size_t stations_used = 0;
    std::vector<StationMagnitude> stations;
};

/// Craiu's ML, whether or not it applies there. Nothing if no sound station in reach has an amplitude.
std::optional<NetworkMagnitude> network_magnitude(DeepPoint hypocentre, const std::vector<Station>& stations);

/// Why Craiu's ML does not apply to this hypocentre; nothing if it does.
std::optional<std::string> outside_magnitude_calibration(DeepPoint hypocentre);

/// The event with the network's ML, to one decimal. Nothing if it has a magnitude already, if it lies outside the
/// calibration, or if there is no amplitude.
std::optional<Event> with_local_magnitude(const Event& event, const std::vector<Station>& stations);

}  // namespace vshake
