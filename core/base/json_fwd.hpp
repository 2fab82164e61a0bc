#pragma once

#include <nlohmann/json_fwd.hpp>

namespace vshake {

/// Keeps keys in the order written, so that documents read well.
using Json = nlohmann::ordered_json;

}  // namespace vshake
