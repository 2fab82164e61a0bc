#include "grid/products/duration_geotiff.hpp"

#include "grid/mapping/duration_field.hpp"
#include "grid/products/common/geotiff.hpp"

namespace vshake {

std::string make_duration_geotiff(const PublishedMap& map, SignificantDuration which) {
    constexpr QuantityInfo d5_75{"d5_75", "d5_75_s", "s", "d5_75_sigma_ln", "ln"};
    constexpr QuantityInfo d5_95{"d5_95", "d5_95_s", "s", "d5_95_sigma_ln", "ln"};
    const DurationField duration = duration_field(map.inputs(), which);
    MapLabel label = map.label();
    label.warnings.insert(label.warnings.begin(), duration.warnings.begin(), duration.warnings.end());
    return make_geotiff(map.lattice(), duration.field, which == SignificantDuration::d5_75 ? d5_75 : d5_95, label);
}

}  // namespace vshake
