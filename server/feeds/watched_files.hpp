#pragma once

// Handing in what the watched folder holds. FolderWatcher decides when.

#include <filesystem>
#include <string>
#include <vector>

#include "server/events/intake.hpp"

namespace vshake {

inline constexpr const char* watcher_name = "watch";

struct WatchedReading {
    std::vector<std::string> notes;  ///< what an operator should know
    bool is_complete = true;         ///< false if its event is unknown, or a file was not read
};

/// Hands in only what differs from the folder's last reading, so that its old files never undo newer input.
/// Throws InputError if neither the files nor the folder's name give one event.
WatchedReading read_event_folder(Store& store, Intake& intake, const Settings& settings, const std::string& name,
                                 const std::vector<std::filesystem::path>& files);
/// Throws InputError.
WatchedReading read_loose_file(Store& store, Intake& intake, const std::filesystem::path& file);

/// Shows in /status what was not used of one entry of the watched folder. With no notes, it clears the entry.
void report_watched_entry(Store& store, const Settings& settings, const std::string& name,
                          const std::vector<std::filesystem::path>& files, const std::vector<std::string>& notes,
                          bool was_read);

/// Its size and time of change.
std::string file_stamp(const std::filesystem::path& file);
std::chrono::nanoseconds age_of_newest(const std::vector<std::filesystem::path>& files);
std::string short_hash(std::string_view text);

}  // namespace vshake
