#pragma once

#include <map>
#include <optional>
#include <shared_mutex>
#include <string>

namespace vshake {

struct VersionId {
    std::string event_id;
    int number = 0;
};

/// The latest version of each event, in memory, so that serving a map never waits for the database.
class VersionIndex {
public:
    explicit VersionIndex(std::map<std::string, int> latest) : latest_(std::move(latest)) {}

    void add(const VersionId& version);
    std::optional<VersionId> latest(const std::string& event_id) const;

private:
    mutable std::shared_mutex mutex_;
    std::map<std::string, int> latest_;
};

}  // namespace vshake
