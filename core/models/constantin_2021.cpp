#include "core/models/constantin_2021.hpp"

#include <cmath>

#include "core/base/input_error.hpp"

namespace vshake::constantin_2021 {

double Relation::intensity_from_peak(double peak) const {
    return intensity_from_log10_peak(std::log10(require_positive("peak", peak, 1e6)));
}

double Relation::peak_from_intensity(double intensity) const {
    return std::pow(10.0, log10_peak_from_intensity(require_within("intensity", intensity, -100, 100)));
}

}  // namespace vshake::constantin_2021
