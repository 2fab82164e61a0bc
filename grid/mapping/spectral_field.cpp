#include "grid/mapping/spectral_field.hpp"

#include <algorithm>

#include "grid/mapping/shake_map.hpp"

namespace vshake {

namespace {

Field field_of(const MapFit& fit, Quantity quantity) {
    const Lattice& lattice = fit.inputs.settings.grid;
    Field field = conditioned_field(quantity, lattice, fit.posteriors.at(quantity),
                                    fit.prediction.on(lattice, std::array{quantity}).at(quantity));
    fit.prediction.narrow(quantity, lattice, raster_resolution, field.sigma);
    return field;
}

/// At 0.3 s, real records lie between 0.7 and 5 times their PGA. The bounds here leave room for rounding.
void hold_near_pga(Raster& spectral, const Raster& pga) {
    std::ranges::transform(spectral, pga, spectral.begin(),
                           [](float value, float peak) { return std::clamp(value, 0.71875F * peak, 4.875F * peak); });
}

}  // namespace

SpectralField spectral_field(const MapInputs& inputs, Quantity quantity) {
    const bool is_held = inputs.settings.ties_spectra_to_peaks && quantity == Quantity::psa03;
    const MapFit fit = fit_quantities(inputs, std::array{quantity});
    SpectralField spectral{field_of(fit, quantity)};
    if (is_held) {
        hold_near_pga(spectral.field.value, field_of(fit_quantities(inputs, core_quantities), Quantity::pga).value);
    }
    if (std::ranges::none_of(fit.sites, [&](const Site& site) {
            const auto found = site.readings.find(quantity);
            return found != site.readings.end() && !found->second.rejection && !found->second.is_inferred;
        })) {
        spectral.warnings.push_back(message("no_psa_observations"));
    }
    if (weak_motion_share(fit.prediction.size().magnitude) < 1) {
        spectral.warnings.push_back(message("psa_untested"));
    }
    return spectral;
}

}  // namespace vshake
