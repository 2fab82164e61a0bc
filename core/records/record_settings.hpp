#pragma once

#include "core/base/parameter.hpp"
#include "core/models/sandi_2017.hpp"

namespace vshake {

/// parameters_of() explains each value.
struct RecordSettings {
    double taper_s = 2;
    double high_pass_hz = 0.1;
    double low_pass_hz = 40;
    double min_signal_to_noise = 3;
    double max_seismometer_cm_s = 1;
    double kept_after_s_wave_s = 180;
    sandi_2017::Scale intensity_scale;
};

Parameters parameters_of(RecordSettings& settings);

}  // namespace vshake
