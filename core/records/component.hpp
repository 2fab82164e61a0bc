#pragma once

#include <optional>
#include <vector>

#include "core/domain/warning.hpp"
#include "core/records/spectra.hpp"

namespace vshake {

/// The lowest and highest acceleration in each of about 600 bins: enough to draw the trace.
struct Envelope {
    double step_s = 0;
    std::vector<float> min_cm_s2;
    std::vector<float> max_cm_s2;
};

/// All that is kept of a sound trace.
struct Measures {
    Sensor sensor = Sensor::accelerometer;
    std::optional<UtcTime> start;
    double step_s = 0;
    double length_s = 0;
    bool was_filtered = false;

    double pga_cm_s2 = 0;
    double pga_at_s = 0;
    double pgv_cm_s = 0;
    double arias_m_s = 0;
    double d5_at_s = 0;  ///< when 5 % of the Arias intensity has arrived
    double d5_75_s = 0;
    double d5_95_s = 0;
    bool has_whole_duration = true;  ///< false if noise or the record's end may have changed the durations
    double wood_anderson_mm = 0;
    Spectra spectra;
    Envelope envelope;

    double motion(Quantity quantity) const {
        return quantity == Quantity::pga ? pga_cm_s2
                                         : (quantity == Quantity::pgv ? pgv_cm_s : spectra.mapped_cm_s2[quantity]);
    }
};

/// One channel: its measures, or the fault that denies it any.
struct Component {
    TraceHeader header;
    std::optional<Measures> measures;
    std::optional<Warning> fault;
    std::vector<Warning> warnings;
};

/// Loads, screens, filters and measures a channel. With arrivals, the Wood-Anderson amplitude is that of the start of
/// the S wave; without, that of the whole record.
Component measure_component(const ListedTrace& listed, const std::optional<Arrivals>& arrivals,
                            const RecordSettings& settings);

}  // namespace vshake
