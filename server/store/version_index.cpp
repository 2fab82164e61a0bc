#include "server/store/version_index.hpp"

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
        latest = {{version.event_id, version.number}, version.created};
    }
}

void VersionIndex::set_aliases(std::map<std::string, std::string> aliases) {
    const std::unique_lock lock(mutex_);
    aliases_ = std::move(aliases);
}

void VersionIndex::add_alias(const std::string& event_id, const std::string& alias) {
    const std::unique_lock lock(mutex_);
    aliases_[alias] = event_id;
}

std::optional<LatestVersion> VersionIndex::latest(const std::string& id_or_alias) const {
    const std::shared_lock lock(mutex_);
    const auto alias = aliases_.find(id_or_alias);
    const auto found =
        latest_.find(alias == aliases_.end() || latest_.contains(id_or_alias) ? id_or_alias : alias->second);
    return found == latest_.end() ? std::nullopt : std::optional(found->second);
}

void VersionIndex::remove_alias(const std::string& alias) {
    const std::unique_lock lock(mutex_);
    aliases_.erase(alias);
}

void VersionIndex::replace(const std::vector<StoredVersion>& latest) {
    VersionIndex fresh(latest, {});
    const std::unique_lock lock(mutex_);
    latest_ = std::move(fresh.latest_);
}

}  // namespace vshake
