#include "core/models/craiu_2012.hpp"

#include <cmath>

#include "core/base/input_error.hpp"

namespace vshake::craiu_2012 {

double local_magnitude(double wood_anderson_mm, double hypocentral_km) {
    require_positive("wood_anderson_mm", wood_anderson_mm, 1e8);
    require_positive("hypocentral_km", hypocentral_km, 21'000);
    return 0.5587 * std::log10(wood_anderson_mm) + 1.7218 * std::log10(hypocentral_km) + 0.0014 * hypocentral_km -
           0.2238;
}

double duration_magnitude(double duration_s, double s_minus_p_s) {
    require_positive("duration_s", duration_s, 10'000);
    require_positive("s_minus_p_s", s_minus_p_s, 200);
    return -0.87 + 2 * std::log10(duration_s) + 0.0035 * 10.5 * s_minus_p_s;
}

}  // namespace vshake::craiu_2012
