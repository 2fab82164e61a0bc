#pragma once

#include <string_view>

namespace vshake {

/// A file linked into the program by vshake_embed() in cmake/targets.cmake.
struct EmbeddedFile {
    std::string_view name;
    std::string_view content;
};

}  // namespace vshake
