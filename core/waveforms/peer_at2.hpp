#pragma once

// PEER's AT2: a title; the event, station and direction; the unit; the count and the step; then the samples.
// It holds no coordinates and no time of day, and is always processed.

#include <string_view>

#include "core/waveforms/trace.hpp"

namespace vshake {

bool is_peer_at2(std::string_view text);

/// Throws InputError.
ListedTrace list_peer_at2(const RecordFile& file, std::string_view text);

}  // namespace vshake
