#pragma once

#include <vector>

#include "core/base/json_fwd.hpp"
#include "core/domain/warning.hpp"

namespace vshake {

/// Lists how a version's stored inputs differ from those of the version before, which are null for the first. It
/// compares the documents as they stand, and so needs to understand no setting. It never throws, and never returns an
/// empty list: what it cannot name is an `other_change`.
std::vector<Message> describe_changes(const Json& before, const Json& after);

}  // namespace vshake
