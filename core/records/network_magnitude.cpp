#include "core/records/network_magnitude.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <set>

#include "core/base/statistics.hpp"
#include "core/domain/geodesy.hpp"
#include "core/models/craiu_2012.hpp"
#include "core/records/series.hpp"

namespace vshake {
namespace {

/// Wider than the seismic zone, to allow for the error of a first location.
constexpr Bounds around_vrancea{25.3, 44.8, 27.8, 46.5};

std::vector<double> counted_magnitudes(const std::vector<StationMagnitude>& stations) {
    std::vector<double> magnitudes;
    for (const auto& station : stations) {
        if (station.left_out.empty()) {
            magnitudes.push_back(station.magnitude);
        }
    }
    return magnitudes;
}

/// Three robust standard deviations, and at least half a unit, from the median. Of two stations, neither is the odd
/// one.
void leave_out_outliers(std::vector<StationMagnitude>& stations) {
    auto deviations = counted_magnitudes(stations);
    if (deviations.size() < 3) {
        return;
    }
    const double centre = median_of(deviations);
    for (double& value : deviations) {
        value = std::abs(value - centre);
    }
    const double limit = std::max(0.5, 3 * 1.4826 * median_of(deviations));
    for (auto& station : stations) {
        if (station.left_out.empty() && std::abs(station.magnitude - centre) > limit) {
            station.left_out = fmt::format("outlier: {:+.2f} from the median", station.magnitude - centre);
        }
    }
}

}  // namespace

std::optional<NetworkMagnitude> network_magnitude(DeepPoint hypocentre, const std::vector<Station>& stations) {
    NetworkMagnitude network;
    std::set<std::string> seen;
    for (const auto& station : stations) {
        if (!station.wood_anderson_mm || !station.fault.empty()) {
            continue;
        }
        const double epicentral_km = geodesic_km(hypocentre.location, station.location);
        const double distance_km = std::max(1.0, std::hypot(epicentral_km, hypocentre.depth_km));
        StationMagnitude entry{station.code, *station.wood_anderson_mm, distance_km,
                               craiu_2012::local_magnitude(*station.wood_anderson_mm, distance_km)};
        if (distance_km > max_magnitude_distance_km) {
            entry.left_out = fmt::format("farther than {} km", max_magnitude_distance_km);
        } else if (!seen.insert(station.code).second) {
            entry.left_out = "counted already, from another source";
        }
        network.stations.push_back(std::move(entry));
    }
    leave_out_outliers(network.stations);
    const auto magnitudes = counted_magnitudes(network.stations);
    if (magnitudes.empty()) {
        return std::nullopt;
    }
    network.magnitude = median_of(magnitudes);
    network.stations_used = magnitudes.size();
    if (const auto count = static_cast<double>(magnitudes.size()); count > 1) {
        network.spread = deviation_of(magnitudes) * std::sqrt(count / (count - 1));
    }
    return network;
}

std::optional<std::string> outside_magnitude_calibration(DeepPoint hypocentre) {
    if (!(hypocentre.depth_km >= craiu_2012::min_depth_km && hypocentre.depth_km <= craiu_2012::max_depth_km)) {
        return fmt::format("the depth of {} km is outside the {}-{} km for which this ML is calibrated",
                           hypocentre.depth_km, craiu_2012::min_depth_km, craiu_2012::max_depth_km);
    }
    if (!around_vrancea.contains(hypocentre.location)) {
        return "the epicentre is outside Vrancea, for which this ML is calibrated";
    }
    return std::nullopt;
}

std::optional<Event> with_local_magnitude(const Event& event, const std::vector<Station>& stations) {
    if (event.magnitude || outside_magnitude_calibration(event.hypocentre)) {
        return std::nullopt;
    }
    const auto network = network_magnitude(event.hypocentre, stations);
    if (!network) {
        return std::nullopt;
    }
    Event sized = event;
    sized.magnitude = std::round(network->magnitude * 10) / 10;
    sized.magnitude_type = own_magnitude_type;
    return sized;
}

}  // namespace vshake
