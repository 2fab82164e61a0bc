#pragma once

#include <map>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "core/base/stopwatch.hpp"
#include "grid/impact/verdict.hpp"
#include "grid/mapping/map_fit.hpp"
#include "grid/numerics/posterior_grid.hpp"

namespace vshake {

/// Intensities and sigmas are whole multiples of this, which makes the files several times smaller.
inline constexpr float raster_resolution = 1.0F / 1024;

/// The promised 0.01, less the shares of the prediction (0.002) and of rounding (0.0005).
inline constexpr double conditioning_tolerance = 0.007;

struct ShakeMap {
    MapFit fit;
    /// In the units of the products: intensity held to 1..12, or the median of a peak with its sigma in ln units.
    std::map<Quantity, Field> fields;
    /// Absent if the verdicts follow from `fields` alone.
    std::optional<VerdictBasis> verdict_basis;
    /// Absent if the public's answers have not moved the intensity.
    std::optional<Field> intensity_without_public;
    std::vector<std::pair<std::string, Milliseconds>> timings;

    const Lattice& lattice() const { return fit.inputs.settings.grid; }
    /// The field that alerts go by.
    const Field& field_without_public(Quantity quantity) const {
        return quantity == Quantity::intensity && intensity_without_public ? *intensity_without_public
                                                                           : fields.at(quantity);
    }
    const Event& event() const { return fit.inputs.event; }
};

/// The prediction, in field units, conditioned and brought to the units of the products.
Field conditioned_field(Quantity quantity, const Lattice& lattice, const Posterior& posterior, const Raster& predicted,
                        double share_of_blocks = usual_share_of_blocks);

/// Every node is within 0.01 of MapFit::at(), in intensity or in ln units. The verdicts are judged at `places`.
/// GridTolerance explains the last argument. Throws NotMappable.
ShakeMap build_map(MapInputs inputs, const std::vector<Place>& places = {},
                   double share_of_blocks = usual_share_of_blocks);

}  // namespace vshake
