#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "core/domain/event.hpp"

namespace vshake {

/// Applies ShakeMap's source.txt, whose `key=value` lines override the origin, and returns a note for each line.
/// Throws InputError, and leaves the event as it was, if a line or the result is bad.
std::vector<std::string> apply_source_txt(Event& event, std::string_view bytes);

}  // namespace vshake
