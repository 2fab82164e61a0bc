#pragma once

#include <map>
#include <optional>
#include <shared_mutex>
#include <string>
#include <vector>

#include "server/store/version_store.hpp"

namespace vshake {

struct VersionId {
    std::string event_id;
    int number = 0;

    /// Names the version as "id/3", for paths and caches.
    std::string key() const { return event_id + '/' + std::to_string(number); }
};

struct LatestVersion {
    VersionId id;
    UtcTime created;
    int held_number = 0;  ///< on a shared database, the newest that this node can serve without it
};

/// The latest version of each event, in memory, so that serving a map never waits for the database.
class VersionIndex {
public:
    VersionIndex(const std::vector<StoredVersion>& latest, std::map<std::string, std::string> aliases);

    void add(const StoredVersion& version);
    void mark_held(const VersionId& version);
    void set_aliases(std::map<std::string, std::string> aliases);
    /// An empty `event_id` removes the alias.
    void set_alias(const std::string& alias, const std::string& event_id);
    /// A superseded event has versions of its own, and this gives the last of those.
    std::optional<LatestVersion> latest(const std::string& id_or_alias) const;
    /// This gives its survivor's instead, once there is one.
    std::optional<LatestVersion> current(const std::string& id_or_alias) const;

private:
    mutable std::shared_mutex mutex_;
    std::map<std::string, LatestVersion> latest_;
    std::map<std::string, std::string> aliases_;
};

}  // namespace vshake
