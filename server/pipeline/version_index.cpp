#include "server/pipeline/version_index.hpp"

#include <mutex>

namespace vshake {

void VersionIndex::add(const VersionId& version) {
    const std::unique_lock lock(mutex_);
    latest_[version.event_id] = version.number;
}

void VersionIndex::add_alias(const std::string& event_id, const std::string& alias) {
    const std::unique_lock lock(mutex_);
    aliases_[alias] = event_id;
}

std::optional<VersionId> VersionIndex::latest(const std::string& id_or_alias) const {
    const std::shared_lock lock(mutex_);
    const auto alias = aliases_.find(id_or_alias);
    const auto found =
        latest_.find(alias == aliases_.end() || latest_.contains(id_or_alias) ? id_or_alias : alias->second);
    return found == latest_.end() ? std::nullopt : std::optional(VersionId{found->first, found->second});
}

}  // namespace vshake
