#include "core/records/record_settings.hpp"

namespace vshake {

Parameters parameters_of(RecordSettings& settings) {
    return {
        section("records", "Accelerograms. Those that arrive processed are not tapered or filtered again."),
        {"records.taper_s", &settings.taper_s, "the taper at each end; it takes at most 5 % of the record", 0, 30},
        {"records.high_pass_hz", &settings.high_pass_hz, "the corner of a four-pole filter, run forwards and backwards",
         0.01, 1},
        {"records.low_pass_hz", &settings.low_pass_hz,
         "the corner of the same kind of filter; it is left out if above 45 % of the sample rate", 5, 1000},
        {"records.min_signal_to_noise", &settings.min_signal_to_noise,
         "the strongest 2 s over the noise before the P wave; a weaker channel is refused", 0, 100},
        {"records.max_seismometer_cm_s", &settings.max_seismometer_cm_s,
         "a velocity sensor is taken as clipped above this", 0.01, 1000},
        {"records.kept_after_s_wave_s", &settings.kept_after_s_wave_s, "a raw record is cut this long after the S wave",
         30, 1800},
        {"records.intensity_log_base", &settings.intensity_scale.log_base,
         "the base of the logarithm in Sandi's intensities; the paper also suggests 6 and 7.5", 2, 10},
        {"records.intensity_crossing", &settings.intensity_scale.crossing_intensity,
         "the intensity at which another base agrees with base 4", 1, 12},
    };
}

}  // namespace vshake
