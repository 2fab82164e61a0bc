#pragma once

#include <span>
#include <vector>

#include "grid/mapping/map_fit.hpp"
#include "grid/mapping/source_weighing.hpp"

namespace vshake {

/// Turns each observation into readings of these quantities beside the prediction, and rejects those that are faulty
/// in themselves. A station that several sources give becomes one site.
std::vector<Site> sites_of(const MapInputs& inputs, const Prediction& prediction, std::span<const Quantity> quantities,
                           const TrustByRecord& trust);

/// Whether the station's spectral intensity stands for that of its peaks.
bool uses_j_s(const Station& station, const MapSettings& settings);

/// Gives log10 of what the station recorded; nothing for intensity.
std::optional<double> log10_motion_of(const Station& station, Quantity quantity);

/// The operator's reason for excluding the station; null if it is not excluded. An operator may name a merged station
/// by the code of any of its records.
const std::string* exclusion_of(const Station& station, const MapInputs& inputs);

}  // namespace vshake
