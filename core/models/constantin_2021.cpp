#include "core/models/constantin_2021.hpp"

#include <cmath>

#include "core/base/input_error.hpp"

namespace vshake::constantin_2021 {

double Relation::intensity_from_peak(double peak) const {
    return intensity_from_log10_peak(std::log10(require_positive("peak", peak, 1e6)));
}

}  // namespace vshake::constantin_2021
