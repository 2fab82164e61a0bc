#include "server/store/version_index.hpp"

#include <algorithm>
#include <mutex>

namespace vshake {

VersionIndex::VersionIndex(const std::vector<StoredVersion>& latest, std::map<std::string, std::string> aliases)
    : aliases_(std::move(aliases)) {
    for (const auto& version : latest) {
        add(version);
    }
}

void VersionIndex::add(const StoredVersion& version) {
    const std::unique_lock lock(mutex_);
    // News of one version may come twice, and late.
    if (LatestVersion& latest = latest_[version.event_id]; version.number > latest.id.number) {
        latest = {{version.event_id, version.number}, version.created, latest.held_number};
    }
}

void VersionIndex::set_aliases(std::map<std::string, std::string> aliases) {
    const std::unique_lock lock(mutex_);
    aliases_ = std::move(aliases);
}

void VersionIndex::set_alias(const std::string& alias, const std::string& event_id) {
    const std::unique_lock lock(mutex_);
    aliases_.erase(alias);
    if (!event_id.empty()) {
        aliases_[alias] = event_id;
    }
}

std::optional<LatestVersion> VersionIndex::latest(const std::string& id_or_alias) const {
    const std::shared_lock lock(mutex_);
    const auto alias = aliases_.find(id_or_alias);
    const auto found =
        latest_.find(alias == aliases_.end() || latest_.contains(id_or_alias) ? id_or_alias : alias->second);
    return found == latest_.end() ? std::nullopt : std::optional(found->second);
}

std::optional<LatestVersion> VersionIndex::current(const std::string& id_or_alias) const {
    const std::shared_lock lock(mutex_);
    const auto alias = aliases_.find(id_or_alias);
    const auto found =
        latest_.find(alias != aliases_.end() && latest_.contains(alias->second) ? alias->second : id_or_alias);
    return found == latest_.end() ? std::nullopt : std::optional(found->second);
}

void VersionIndex::mark_held(const VersionId& version) {
    const std::unique_lock lock(mutex_);
    if (const auto found = latest_.find(version.event_id); found != latest_.end()) {
        found->second.held_number = std::min(version.number, found->second.id.number);
    }
}

}  // namespace vshake
