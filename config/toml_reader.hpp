#pragma once

#include <string_view>

#include "core/base/json_fwd.hpp"

namespace vshake {

/// Reads TOML in any encoding that decode_text() knows. Throws InputError naming the line.
Json toml_to_json(std::string_view bytes);

}  // namespace vshake
