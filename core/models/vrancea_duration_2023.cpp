#include "core/models/vrancea_duration_2023.hpp"

#include <cmath>

#include "core/base/input_error.hpp"

namespace vshake::vrancea_duration_2023 {

double Model::ln_on_rock(double magnitude, double hypocentral_km) const {
    require_within("magnitude", magnitude, -3, 10);
    require_positive("hypocentral_km", hypocentral_km, 21'000);
    return a1 + a2 * (magnitude - 6) + a3 * std::log(hypocentral_km);
}

}  // namespace vshake::vrancea_duration_2023
