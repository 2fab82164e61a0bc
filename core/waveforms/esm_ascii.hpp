#pragma once

// The ASCII format of the Engineering Strong-Motion database (DYNA 1.2): lines of `KEY: value`, then a sample a line.

#include <string_view>

#include "core/waveforms/trace.hpp"

namespace vshake {

bool is_esm_ascii(std::string_view text);

/// Throws InputError.
ListedTrace list_esm_ascii(const RecordFile& file, std::string_view text);

}  // namespace vshake
