#pragma once

#include "core/base/json_fwd.hpp"
#include "core/records/measured_station.hpp"

namespace vshake {

enum class Curves { left_out, included };

/// A station and its sound "components", as docs/records.md describes. The curves are the traces and the spectra.
Json to_json(const MeasuredStation& measured, const sandi_2017::Scale& scale, Curves curves);

}  // namespace vshake
