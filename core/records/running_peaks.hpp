#pragma once

#include <optional>
#include <vector>

#include "core/records/record_settings.hpp"
#include "core/waveforms/trace.hpp"

namespace vshake {

/// Measures PGA and PGV so far, on traces that may end in the shaking. The station is `growing` until its strong
/// shaking has passed, and then `provisional`. Gives nothing before the S wave, or if no sound horizontal rises above
/// its noise.
std::optional<Station> running_peaks(const std::vector<ListedTrace>& traces, const Arrivals& arrivals,
                                     const RecordSettings& settings);

}  // namespace vshake
