#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "core/event.hpp"

namespace vshake {

class Database;

struct StoredVersion {
    std::string event_id;
    int number = 0;
    UtcTime created;
    MapStatus status = MapStatus::automatic;
    std::string digest;  ///< a JSON object: summary, warnings and changes
    bool is_pruned = false;
};

/// The record of published maps. A version exists once its row does; its files are on disk before that.
class VersionStore {
public:
    explicit VersionStore(Database& database) : database_(database) {}

    /// `inputs` is the JSON of the MapInputs that made it.
    void add(const StoredVersion& version, const std::string& inputs);

    /// Oldest first.
    std::vector<StoredVersion> list(const std::string& event_id);
    std::optional<StoredVersion> find(const std::string& event_id, int number);
    std::optional<StoredVersion> latest(const std::string& event_id);
    std::map<std::string, int> latest_numbers();
    std::string inputs_of(const std::string& event_id, int number);

private:
    Database& database_;
};

}  // namespace vshake
