#pragma once

#include <optional>
#include <string>
#include <vector>

#include "config/settings.hpp"
#include "core/domain/warning.hpp"
#include "grid/mapping/map_inputs.hpp"
#include "server/events/announcements.hpp"
#include "server/maps/report_chunks.hpp"
#include "server/maps/stored_inputs.hpp"
#include "server/store/map_folders.hpp"
#include "server/store/store.hpp"
#include "server/store/version_index.hpp"

namespace vshake {

/// All that one revision of an event holds. Parsing many reports takes long, and must not keep others from the store,
/// so `inputs` does not have the checks and the observations yet.
struct StoredRevision {
    StoredEvent stored;
    Subject subject;
    MapInputs inputs;
    std::vector<CheckFact> checks;
    ObservationRecords observations;
};

/// Turns an event's stored inputs into its next version.
class Publisher {
public:
    Publisher(Store& store, const MapFolders& folders, VersionIndex& index, const Settings& settings,
              const Region& region);

    /// Reads the event's present revision. Newer ones may come while it is being settled.
    StoredRevision read(const std::string& event_id);
    /// Settles a revision: with a new version, which it returns, or without one, if the inputs are those of the latest
    /// version or no model covers them. If it throws, the map is still owed.
    std::optional<StoredVersion> settle(StoredRevision revision);
    std::optional<StoredVersion> settle(const std::string& event_id) { return settle(read(event_id)); }

    /// Settles a revision with no map, and says why.
    void give_up(const StoredEvent& stored, MapState state, const std::string& problem);

private:
    struct Draft;

    /// Reads a version's inputs. Gives an empty object if they cannot be read, which must not cost the next map.
    Json inputs_of(const StoredVersion& version);
    std::vector<Message> changes_since(Json previous, const Draft& draft);
    StoredVersion publish(const StoredRevision& revision, MapInputs inputs, const Draft& draft, int number,
                          const std::vector<Message>& changes);

    Store& store_;
    const MapFolders& folders_;
    VersionIndex& index_;
    const Settings& settings_;
    const Region& region_;
    PlaceIndex places_{region_.places};
    InputRecorder recorder_;
    ReportChunks report_chunks_;
};

}  // namespace vshake
