#pragma once

#include <vector>

#include "core/domain/warning.hpp"
#include "grid/mapping/map_inputs.hpp"

namespace vshake {

struct SpectralField {
    Field field;                    ///< the median in cm/s2, and its sigma in ln units
    std::vector<Warning> warnings;  ///< besides those of the map
};

/// Maps one of the spectral_quantities, conditioned on its own recorded values. It is made on request, apart from the
/// core products, so as not to delay them. Throws NotMappable.
SpectralField spectral_field(const MapInputs& inputs, Quantity quantity);

}  // namespace vshake
