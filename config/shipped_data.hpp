#pragma once

#include <span>
#include <string_view>

#include "core/base/embedded_file.hpp"

namespace vshake {

/// The files under data/, linked into the program, by their path under config/.
std::span<const EmbeddedFile> shipped_files();

/// Throws std::out_of_range if there is no such file.
std::string_view shipped_file(std::string_view name);

}  // namespace vshake
