#pragma once

// From a station's channels as networks send them to its peak values.

#include <string>
#include <string_view>

#include "core/domain/observations.hpp"

namespace vshake {

/// One value in ShakeMap's terms: `name` as acc, pgv, psa03 or sa(1.0); `units` empty for %g or cm/s; `flag` empty or
/// 0 if good. What cannot be used is kept, with the reason in its flag.
Amplitude amplitude_from(std::string_view name, std::string_view value, std::string_view units, std::string_view flag);

/// Reads h, v, horizontal or vertical.
Orientation parse_orientation(std::string_view text);

/// Settles unknown orientations by channel name, flags impossible values and dead channels, and gives the station the
/// largest good horizontal value of each quantity, or else a fault that says why there is none.
void derive_from_channels(Station& station);

/// Whether ShakeMap lists intensities under this network code.
bool is_macroseismic_network(std::string_view network);

/// A macroseismic entry of ShakeMap, as its file spells it.
struct ReportText {
    std::string place;
    std::string intensity;
    std::string stddev;
    std::string responses;
    std::string flag;
};

/// Throws InputError.
Report report_from(const ReportText& text, Location location);

/// Turns ShakeMap's flag into the reason why a value is not used. Gives "" for a good one, which is 0 or blank.
std::string flag_text(std::string_view flag);

}  // namespace vshake
