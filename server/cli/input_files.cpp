#include "server/cli/input_files.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <filesystem>

#include "core/files.hpp"
#include "core/formats/inputs.hpp"
#include "core/input_error.hpp"
#include "core/text.hpp"

namespace vshake {
namespace {

namespace fs = std::filesystem;

Inputs read_input_file(const fs::path& path) {
    try {
        Inputs inputs = read_inputs(read_file(path, max_input_bytes));
        if (inputs.observations.size() == 0 && !inputs.refused.empty()) {
            throw InputError("no row could be used", describe(inputs.refused.front()));
        }
        return inputs;
    } catch (const InputError& error) {
        throw error.within(path.string());
    } catch (const std::system_error& error) {
        throw InputError(path.string(), "cannot be read: " + error.code().message());
    }
}

std::vector<fs::path> files_in(const fs::path& folder) {
    std::vector<fs::path> files;
    for (const auto& entry : fs::directory_iterator(folder)) {
        if (entry.is_regular_file() && !entry.path().filename().string().starts_with('.')) {
            files.push_back(entry.path());
        }
    }
    std::ranges::sort(files);
    return files;
}

}  // namespace

LoadedEvent load_event_files(const std::vector<std::string>& paths) {
    LoadedEvent loaded;
    std::vector<Event> events;
    const auto take = [&](const fs::path& path) {
        const Inputs inputs = read_input_file(path);
        events.insert(events.end(), inputs.events.begin(), inputs.events.end());
        add_or_replace(loaded.observations, inputs.observations);
        loaded.refused_rows += inputs.refused.size();
        for (const auto& refusal : inputs.refused) {
            loaded.notes.push_back(fmt::format("{}: refused {}", path.string(), describe(refusal)));
        }
        for (const auto& warning : inputs.warnings) {
            loaded.notes.push_back(fmt::format("{}: {}", path.string(), warning));
        }
    };
    for (const auto& path : paths) {
        if (!fs::is_directory(path)) {
            take(path);
            continue;
        }
        for (const auto& file : files_in(path)) {
            try {
                take(file);
            } catch (const InputError& error) {
                loaded.notes.push_back(fmt::format("passed over {}", error.what()));
            }
        }
    }
    if (events.size() != 1) {
        loaded.notes.insert(loaded.notes.begin(), fmt::format("hold {} events; give exactly one", events.size()));
        throw InputError("the inputs", joined(loaded.notes, "\n  "));
    }
    loaded.event = events.front();
    return loaded;
}

}  // namespace vshake
