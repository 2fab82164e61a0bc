#pragma once

#include <map>
#include <string>

#include "config/connection_settings.hpp"
#include "server/store/store.hpp"

namespace vshake {

/// Gives each timed peak in the range to the earthquake whose waves best explain its time, or to none. A peak that went
/// to a main shock thus moves to its aftershock once that is known. A station with several peaks in one event counts
/// with its largest. Returns how many stations changed in each event that has any of the peaks, and marks those
/// events as changed. Call it inside a transaction.
std::map<std::string, std::size_t> reassign_peaks(Store& store, const IntakeSettings& settings, UtcTime first,
                                                  UtcTime last);

/// The same, for the peaks that an origin at this time could explain.
void reassign_peaks_after(Store& store, const IntakeSettings& settings, UtcTime origin_time);

}  // namespace vshake
