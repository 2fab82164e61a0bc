#include "server/cli/past_events.hpp"

#include <fmt/core.h>

#include <filesystem>

#include "core/base/input_error.hpp"
#include "core/formats/event_files.hpp"
#include "grid/mapping/source_weighing.hpp"
#include "grid/prediction/prediction.hpp"

namespace vshake {
namespace {

constexpr int max_folder_depth = 3;

std::vector<std::filesystem::path> folders_within(const std::filesystem::path& folder) {
    std::vector<std::filesystem::path> folders;
    std::error_code unreadable;
    for (const auto& entry : std::filesystem::directory_iterator(folder, unreadable)) {
        if (entry.is_directory(unreadable) && !entry.path().filename().string().starts_with('.')) {
            folders.push_back(entry.path());
        }
    }
    std::ranges::sort(folders);
    return folders;
}

void tell_left_out(const std::filesystem::path& folder, std::string_view reason) {
    fmt::print(stderr, "vshake: left out {}: {}\n", folder.string(), reason);
}

void add_past_event(const std::filesystem::path& folder, const MapSettings& settings, std::vector<MapInputs>& events) {
    LoadedEvent loaded = load_event_files({folder.string()});
    MapInputs inputs{std::move(loaded.event), std::move(loaded.observations), settings};
    // This throws if the event cannot be mapped.
    const Prediction prediction(inputs.event, settings, weigh_source(inputs).source);
    if (std::ranges::any_of(events, [&](const MapInputs& other) { return other.event.time == inputs.event.time; })) {
        tell_left_out(folder, "an event with the same origin time has been read");
        return;
    }
    if (loaded.refused_rows + loaded.unread_files > 0) {
        fmt::print(stderr, "vshake: {}: {} rows refused and {} files not read; `vshake map` on it says why\n",
                   folder.string(), loaded.refused_rows, loaded.unread_files);
    }
    events.push_back(std::move(inputs));
}

void add_past_events(const std::filesystem::path& folder, int depth, const MapSettings& settings,
                     std::vector<MapInputs>& events) {
    try {
        add_past_event(folder, settings, events);
    } catch (const NotMappable& reason) {
        tell_left_out(folder, reason.what());
    } catch (const InputError& error) {
        const auto inner = folders_within(folder);
        if (inner.empty() || depth == max_folder_depth) {
            tell_left_out(folder, error.what());
            return;
        }
        for (const auto& each : inner) {
            add_past_events(each, depth + 1, settings, events);
        }
    }
    if (events.size() > max_past_events) {
        throw InputError("the folders", fmt::format("hold more than the limit of {} events", max_past_events));
    }
}

}  // namespace

std::vector<MapInputs> load_past_events(const std::vector<std::string>& folders, const MapSettings& settings) {
    std::vector<MapInputs> events;
    for (const auto& folder : folders) {
        if (!std::filesystem::is_directory(folder)) {
            throw InputError(folder, "is not a folder; give one for each event, or one that holds such folders");
        }
        add_past_events(folder, 0, settings, events);
    }
    if (events.empty()) {
        throw InputError("the folders", "hold no event that can be mapped");
    }
    std::ranges::sort(events, {}, [](const MapInputs& inputs) { return inputs.event.time; });
    return events;
}

}  // namespace vshake
