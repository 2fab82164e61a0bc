#pragma once

#include <string>

#include "core/records/station_records.hpp"
#include "server/events/intake.hpp"

namespace vshake {

/// Stores the stations, and their traces and spectra for display.
Receipt submit_records(Store& store, Intake& intake, const std::string& event_id, const RecordedStations& recorded);

}  // namespace vshake
