#include "core/records/record_settings.hpp"

namespace vshake {

Parameters parameters_of(RecordSettings& settings) {
    return {
        {"records.taper_s", &settings.taper_s, 0, 30},
        {"records.high_pass_hz", &settings.high_pass_hz, 0.01, 1},
        {"records.low_pass_hz", &settings.low_pass_hz, 5, 1000},
        {"records.min_signal_to_noise", &settings.min_signal_to_noise, 0, 100},
        {"records.max_seismometer_cm_s", &settings.max_seismometer_cm_s, 0.01, 1000},
        {"records.kept_after_s_wave_s", &settings.kept_after_s_wave_s, 30, 1800},
        {"records.intensity_log_base", &settings.intensity_scale.log_base, 2, 10},
        {"records.intensity_crossing", &settings.intensity_scale.crossing_intensity, 1, 12},
    };
}

}  // namespace vshake
