#include "core/models/sandi_2017.hpp"

#include <cmath>
#include <limits>
#include <numbers>

#include "core/base/input_error.hpp"

namespace vshake::sandi_2017 {

double Scale::intensity(double q_m2_s3, double free_term) const {
    require_positive("q_m2_s3", q_m2_s3, std::numeric_limits<double>::max());
    const double log_q_at_crossing = (crossing_intensity - free_term) * std::log(4.0);
    return crossing_intensity + (std::log(q_m2_s3) - log_q_at_crossing) / std::log(log_base);
}

double corner_period_s(double peak_acceleration_m_s2, double peak_velocity_m_s) {
    return 2 * std::numbers::pi * peak_velocity_m_s / peak_acceleration_m_s2;
}

}  // namespace vshake::sandi_2017
