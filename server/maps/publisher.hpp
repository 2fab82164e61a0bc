#pragma once

#include <optional>
#include <string>

#include "config/settings.hpp"
#include "grid/mapping/map_inputs.hpp"
#include "server/store/map_folders.hpp"
#include "server/store/store.hpp"
#include "server/store/version_index.hpp"

namespace vshake {

/// Turns an event's stored inputs into its next version.
class Publisher {
public:
    Publisher(Store& store, const MapFolders& folders, VersionIndex& index, const Settings& settings)
        : store_(store), folders_(folders), index_(index), settings_(settings) {}

    /// Settles the event's present revision: with a new version, which it returns, or without one, if the inputs
    /// are those of the latest version or no model covers them. If it throws, the map is still owed.
    std::optional<StoredVersion> settle(const std::string& event_id);

    /// Settles a revision with no map, and says why.
    void give_up(const StoredEvent& stored, MapState state, const std::string& problem);

private:
    StoredVersion publish(const StoredEvent& stored, MapInputs inputs, const std::string& inputs_text, int number,
                          const std::optional<MapInputs>& previous);

    Store& store_;
    const MapFolders& folders_;
    VersionIndex& index_;
    const Settings& settings_;
};

}  // namespace vshake
