#pragma once

#include <vector>

#include "core/records/record_settings.hpp"
#include "core/waveforms/trace.hpp"

namespace vshake {

struct GroundMotion {
    std::optional<UtcTime> start;
    double step_s = 0;
    std::vector<double> acceleration_cm_s2;
    std::vector<double> velocity_cm_s;
    bool was_filtered = false;  ///< here, and not before it arrived

    /// The sample at a time, held within the record. Needs `start`.
    std::size_t index_at(UtcTime time) const;
};

/// A raw trace is detrended, tapered, padded and filtered forwards and backwards with four-pole Butterworth filters.
/// A processed one is left as it is. One that does not say is filtered only if its velocity drifts.
GroundMotion ground_motion_of(const Trace& trace, const RecordSettings& settings);

}  // namespace vshake
