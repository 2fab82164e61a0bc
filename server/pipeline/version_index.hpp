#pragma once

#include <map>
#include <optional>
#include <shared_mutex>
#include <string>

namespace vshake {

struct VersionId {
    std::string event_id;
    int number = 0;

    /// As "id/3".
    std::string key() const { return event_id + '/' + std::to_string(number); }
};

/// The latest version of each event, in memory, so that serving a map never waits for the database.
class VersionIndex {
public:
    VersionIndex(std::map<std::string, int> latest, std::map<std::string, std::string> aliases)
        : latest_(std::move(latest)), aliases_(std::move(aliases)) {}

    void add(const VersionId& version);
    void add_alias(const std::string& event_id, const std::string& alias);
    std::optional<VersionId> latest(const std::string& id_or_alias) const;

private:
    mutable std::shared_mutex mutex_;
    std::map<std::string, int> latest_;
    std::map<std::string, std::string> aliases_;
};

}  // namespace vshake
