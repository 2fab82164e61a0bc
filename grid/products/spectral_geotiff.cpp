#include "grid/products/spectral_geotiff.hpp"

#include "grid/mapping/spectral_field.hpp"
#include "grid/products/common/geotiff.hpp"

namespace vshake {

std::string make_spectral_geotiff(const PublishedMap& map, Quantity quantity) {
    const SpectralField spectral = spectral_field(map.inputs(), quantity);
    MapLabel label = map.label();
    label.warnings.insert(label.warnings.end(), spectral.warnings.begin(), spectral.warnings.end());
    return make_geotiff(map.lattice(), spectral.field, info_of(quantity), label);
}

}  // namespace vshake
