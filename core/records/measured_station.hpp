#pragma once

#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "core/domain/event.hpp"
#include "core/records/component.hpp"
#include "core/waveforms/catalogue.hpp"

namespace vshake {

inline constexpr std::string_view records_source = "records";

/// A station's channels, and what its best instrument says.
struct MeasuredStation {
    Station station;  ///< its location means nothing unless `has_location`
    bool has_location = false;
    std::vector<Component> components;
    /// These two are means over the horizontals that were used.
    std::optional<IntensityKinematics> kinematics;
    std::optional<double> arias_m_s;
    std::vector<Warning> warnings;
};

/// Estimates when the waves arrive, from straight rays at the slowest and fastest likely speeds.
Arrivals arrivals_at(Location location, const Event& event, const RecordSettings& settings,
                     std::optional<UtcTime> next_earthquake = std::nullopt);

/// `next_earthquake` is when the waves of the next known earthquake reach this station. The window ends there, and a
/// channel that still shakes then gets a warning, not a fault. If that is before the S wave, each is `overtaken`.
MeasuredStation measure_station(const std::vector<ListedTrace>& traces, const std::optional<Event>& event,
                                const RecordSettings& settings, std::optional<UtcTime> next_earthquake = std::nullopt);

/// Measures a few stations at a time, on all cores, and hands each to `take` on the calling thread, in order of code.
void measure_stations(const RecordCatalogue& catalogue, const std::optional<Event>& event,
                      const RecordSettings& settings, const std::function<void(MeasuredStation)>& take);

/// The mean of Constantin's two values, to set beside Sandi's.
double intensity_from_peaks(double pga_cm_s2, double pgv_cm_s);

/// One for each channel with a fault.
std::vector<Refusal> refusals_of(const MeasuredStation& measured);
/// Lists the warnings of the station and of its channels, each starting with the name.
std::vector<std::string> warnings_of(const MeasuredStation& measured);

}  // namespace vshake
