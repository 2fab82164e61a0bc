#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "core/records/station_records.hpp"
#include "server/pipeline/intake.hpp"

namespace vshake {

/// Throws InputError if a file cannot be read, or if together they are too large.
RecordedStations process_record_files(const std::vector<std::filesystem::path>& files, const Event& event,
                                      const RecordSettings& settings);

/// Its refusals and warnings, as lines for a log.
std::vector<std::string> notes_of(const RecordedStations& recorded);

/// Stores the stations, and their traces and spectra for display.
Receipt submit_records(Store& store, Intake& intake, const std::string& event_id, const RecordedStations& recorded);

}  // namespace vshake
