#include "grid/mapping/spectral_field.hpp"

#include "grid/mapping/shake_map.hpp"

namespace vshake {

SpectralField spectral_field(const MapInputs& inputs, Quantity quantity) {
    const std::array quantities{quantity};
    const MapFit fit = fit_quantities(inputs, quantities);
    const Lattice& lattice = inputs.settings.grid;
    SpectralField spectral{conditioned_field(quantity, lattice, fit.posteriors.at(quantity),
                                             fit.prediction.on(lattice, quantities).at(quantity))};
    fit.prediction.narrow(quantity, lattice, raster_resolution, spectral.field.sigma);
    if (fit.posteriors.at(quantity).sites().size() == 0) {
        spectral.warnings.push_back(message("no_psa_observations"));
    }
    if (weak_motion_share(fit.prediction.size().magnitude) < 1) {
        spectral.warnings.push_back(message("psa_untested"));
    }
    return spectral;
}

}  // namespace vshake
