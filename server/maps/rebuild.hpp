#pragma once

#include <map>
#include <string>

#include "server/maps/stored_inputs.hpp"
#include "server/store/store.hpp"
#include "server/store/version_index.hpp"

namespace vshake {

struct RebuiltProduct {
    std::string content;
    bool is_identical = false;  ///< byte for byte, to what was published
};

/// Makes a version's core products again from the inputs and settings recorded with it. info.json is the recorded one.
std::map<std::string, RebuiltProduct> rebuild_version(Store& store, const VersionId& version);

}  // namespace vshake
