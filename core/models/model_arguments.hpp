#pragma once

// Checks that keep NaN and nonsense out of the models. Each returns its argument or throws InputError.

#include "core/base/input_error.hpp"

namespace vshake {

inline double checked_magnitude(double magnitude) {
    return require_within("magnitude", magnitude, -2, 10);
}

inline double checked_distance_km(double distance_km) {
    return require_within("distance_km", distance_km, 0, 30'000);
}

}  // namespace vshake
