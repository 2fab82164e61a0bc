#pragma once

// Which part of a trace belongs to the earthquake. docs/records.md states each rule.

#include <optional>
#include <vector>

#include "core/domain/warning.hpp"
#include "core/waveforms/trace.hpp"

namespace vshake {

struct EventWindow {
    bool ends_at_next_earthquake = false;
    bool holds_other_shaking = false;  ///< which could not be cut off, so the durations cannot be trusted
};

/// Cuts a trace to the earthquake, and warns of other shaking, whether that was left out or not. With no arrivals or
/// no start nothing is cut, since nothing says which burst is meant. Throws TraceFault if the S wave is not in the
/// window.
EventWindow cut_to_event(Trace& trace, const std::optional<Arrivals>& arrivals, std::vector<Warning>& warnings);

}  // namespace vshake
