#pragma once

// From a network's waveform files to the stations of a map.

#include <filesystem>
#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "core/formats/event_files.hpp"
#include "core/records/network_magnitude.hpp"
#include "core/records/record_settings.hpp"

namespace vshake {

struct NamedFile {
    std::string name;
    std::string bytes;
};

/// True for miniSEED, SAC, StationXML, ESM ASCII, PEER AT2, columns whose header states the unit and the time step,
/// and formats of records that are refused by name. Looks at the start of the file only, and never throws.
bool is_record_file(std::string_view bytes);

struct RecordedStations {
    std::vector<Station> stations;  ///< in order of code, with the source "records"
    std::vector<Refusal> refused;   ///< files, channels and stations, by name; `row` is 0
    std::vector<std::string> warnings;
    std::map<std::string, std::string> details;  ///< by station code: JSON with its traces and spectra
    bool has_unread_file = false;                ///< the disk failed to give a file, so another attempt may give more
};

/// miniSEED needs its StationXML among the files. A station with no sound horizontal has a `fault`; one with no
/// coordinates, or whose records all miss the event, is refused. Safe to call from several threads.
/// Throws InputError only past the limits in readers/catalogue.hpp.
RecordedStations process_records(const std::vector<NamedFile>& files, const std::optional<Event>& event,
                                 const RecordSettings& settings);

/// The same for files on disk, of which one station's are in memory at a time.
RecordedStations process_record_files(const std::vector<std::filesystem::path>& files, const Event& event,
                                      const RecordSettings& settings);

/// Its refusals and warnings, as lines for a log.
std::vector<std::string> notes_of(const RecordedStations& recorded);

/// Measures the `record_files` that load_event_files() set aside. Refusals and warnings join the notes.
void add_recorded_stations(LoadedEvent& loaded, const RecordSettings& settings);

}  // namespace vshake
