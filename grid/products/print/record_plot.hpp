#pragma once

#include <string>

#include "core/records/measured_station.hpp"

namespace vshake {

/// A PNG of a station's traces, response spectra and intensity spectra. At least one component must be sound.
std::string make_record_plot(const MeasuredStation& measured, const sandi_2017::Scale& scale);

}  // namespace vshake
