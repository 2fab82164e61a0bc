#pragma once

// The checks that keep a fault of the instrument from becoming a peak. docs/records.md states each rule.

#include <optional>

#include "core/records/ground_motion.hpp"

namespace vshake {

/// Throws TraceFault for a trace that is too short, dead, clipped, padded, spiked or impossibly large.
void screen(const Trace& trace, const RecordSettings& settings);

/// `screen` needs 0.4 s of a jagged glitch to find it. So the newest 0.4 s of a stream are dropped if they are suddenly
/// rough, and may be the start of one. The trace must have passed `screen`.
void drop_rough_end(Trace& trace);

/// The root mean square acceleration of the strongest 2 s, as a multiple of that in other parts of the record.
struct Contrast {
    std::optional<double> over_noise;  ///< absent with less than 5 s before the P wave
    double over_end = 0;
};

Contrast contrast_of(const GroundMotion& motion, const std::optional<Arrivals>& arrivals, double taper_s);

}  // namespace vshake
