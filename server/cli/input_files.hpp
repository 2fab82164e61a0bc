#pragma once

#include <string>
#include <vector>

#include "grid/map_inputs.hpp"

namespace vshake {

struct LoadedEvent {
    Event event;
    Observations observations;
    /// Rows refused and files passed over, each naming its file.
    std::vector<std::string> notes;
    std::size_t refused_rows = 0;
};

/// Reads one event and its observations from files and folders. Throws InputError if a file that was named cannot
/// be used, or if they do not hold exactly one event. A file in a folder that cannot be used is only noted.
LoadedEvent load_event_files(const std::vector<std::string>& paths);

}  // namespace vshake
