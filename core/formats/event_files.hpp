#pragma once

#include <filesystem>
#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "core/formats/inputs.hpp"

namespace vshake {

struct LoadedEvent {
    Event event;
    OriginNote origin_note;
    bool has_own_origin = true;  ///< false if a known event stood in
    Observations observations;
    /// What the files that were set aside by renaming hold. It is no part of the event.
    Observations set_aside;
    /// Accelerograms and their metadata, which are left unread.
    std::vector<std::filesystem::path> record_files;
    /// Rows refused, files passed over and warnings, each naming its file.
    std::vector<std::string> notes;
    std::size_t refused_rows = 0;
    std::size_t unread_files = 0;  ///< in folders; each has a note that starts with "NOT READ"
};

using RecordFileTest = std::function<bool(std::string_view bytes)>;

inline constexpr std::size_t max_files_per_folder = 10'000;

/// The files that load_event_files() looks at in a folder, in order of name: those of its `current` or `input`
/// folder if it has one, as in ShakeMap, or else its own. Throws InputError if it cannot be listed.
std::vector<std::filesystem::path> event_files_in(const std::filesystem::path& folder);

/// True for a name such as ro_dat.xml.bak or ro_dat_old.xml, by which an operator keeps a file out of ShakeMap's maps.
bool is_set_aside(const std::filesystem::path& file);

/// Reads one event with its rupture and observations from files and folders. `event_id` chooses among several events.
/// Throws InputError if a file that was named cannot be used, or if there is not exactly one event. A file in a
/// folder that cannot be used is noted and counted.
LoadedEvent load_event_files(const std::vector<std::string>& paths, const std::string& event_id = "",
                             const RecordFileTest& is_record_file = nullptr);

/// Loads files that were found in a folder. If none holds an origin, `known_event` stands in.
LoadedEvent load_found_files(const std::vector<std::filesystem::path>& files, const std::optional<Event>& known_event,
                             const RecordFileTest& is_record_file);

}  // namespace vshake
