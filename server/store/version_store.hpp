#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "core/domain/event.hpp"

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

/// What it takes to make a version's files again, and to know that they are the same.
struct VersionRecipe {
    std::string inputs;  ///< the JSON of its MapInputs
    std::string info;    ///< info.json
    std::map<std::string, std::string> sha256_by_product;
    std::map<std::string, std::string> content_by_product;  ///< only for a shared store
};

/// The record of published maps. A version exists once its row does; its files are on disk before that.
class VersionStore {
public:
    explicit VersionStore(Database& database) : database_(database) {}

    void add(const StoredVersion& version, const VersionRecipe& recipe);

    /// Lists an event's versions, oldest first.
    std::vector<StoredVersion> list(const std::string& event_id);
    std::optional<StoredVersion> find(const std::string& event_id, int number);
    /// Finds a version that is known to exist. Only a node's held copy can lack one, and this then throws Unreachable.
    StoredVersion announced(const std::string& event_id, int number);
    std::optional<StoredVersion> latest(const std::string& event_id);
    /// Lists when the versions since that time were made, oldest first.
    std::vector<UtcTime> times_since(const std::string& event_id, UtcTime time);
    std::vector<StoredVersion> latest_of_each(const std::vector<std::string>& event_ids);
    std::vector<StoredVersion> latest_of_each_event();
    std::string inputs_of(const std::string& event_id, int number);
    std::string info_of(const std::string& event_id, int number);
    std::map<std::string, std::string> hashes_of(const std::string& event_id, int number);

    /// A shared store holds the core products too, so that its replication carries them. SQLite holds none.
    void keep_file(const std::string& event_id, int number, const std::string& name, const std::string& content);
    std::optional<std::string> file(const std::string& event_id, int number, const std::string& name);
    /// Gives only the number and the time of each event's latest version, the newest first.
    std::vector<StoredVersion> latest_numbers();

    /// Lists every version that still has its files, newest first.
    std::vector<StoredVersion> unpruned();
    /// Unreviewed versions with files, whose successor was published before `time`.
    std::vector<StoredVersion> superseded_before(UtcTime time);
    void mark_pruned(const std::string& event_id, int number);

private:
    Database& database_;
};

}  // namespace vshake
