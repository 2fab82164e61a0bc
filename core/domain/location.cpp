#include "core/domain/location.hpp"

#include "core/base/input_error.hpp"

namespace vshake {

void validate(Location location) {
    require_within("lon", location.lon, -180, 180);
    require_within("lat", location.lat, -90, 90);
}

}  // namespace vshake
