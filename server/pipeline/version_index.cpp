#include "server/pipeline/version_index.hpp"

#include <mutex>

namespace vshake {

void VersionIndex::add(const VersionId& version) {
    const std::unique_lock lock(mutex_);
    latest_[version.event_id] = version.number;
}

std::optional<VersionId> VersionIndex::latest(const std::string& event_id) const {
    const std::shared_lock lock(mutex_);
    const auto found = latest_.find(event_id);
    return found == latest_.end() ? std::nullopt : std::optional(VersionId{found->first, found->second});
}

}  // namespace vshake
