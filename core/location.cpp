#include "core/location.hpp"

#include "core/input_error.hpp"

namespace vshake {

void validate(Location location) {
    require_within("lon", location.lon, -180, 180);
    require_within("lat", location.lat, -90, 90);
}

}  // namespace vshake
