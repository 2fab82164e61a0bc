#pragma once

#include <map>
#include <string>
#include <string_view>
#include <vector>

#include "config/connection_settings.hpp"
#include "server/store/store.hpp"

namespace vshake {

// Each timed peak goes to the earthquake whose waves best explain its time, or is held. A peak that went to a main
// shock thus moves to its aftershock once that is known. A station with several peaks in one event counts with its
// largest. Call these inside a transaction; they mark the events that they change.

/// The source of peaks that were measured with no origin. They wait for an earthquake that explains them, since the
/// known ones did not.
inline constexpr std::string_view unlocated_source = "live, before the origin";

/// An earthquake explains shaking at a place from its P wave until its coda.
bool explains_shaking(const Event& event, Location location, UtcTime time);

/// Returns how many stations changed, for each event that got any of the peaks.
std::map<std::string, std::size_t> add_timed_peaks(Store& store, const IntakeSettings& settings,
                                                   const std::vector<Station>& peaks);

/// Looks again at the peaks that an origin at this time could explain.
void reassign_peaks_after(Store& store, const IntakeSettings& settings, UtcTime origin_time);

}  // namespace vshake
