#pragma once

// A team's finding says that the intensity lay in a span: "no damage" is at most V-VI, and "heavy" at least VII-VIII.
// The map takes it as the one Gaussian reading that moves the mean and the variance as that knowledge does (expectation
// propagation; Minka, 2001). So a bound that the map already meets changes next to nothing, and there is no cliff.
//
// Findings are conditioned as a separate field, with no between-event term. Otherwise three findings in one county
// could lower the level in Bucharest, or one could raise it across the country.

#include "grid/mapping/map_fit.hpp"

namespace vshake {

/// Adds a site for each finding, and sets `findings_shift`. The intensity must have been conditioned.
void add_findings(MapFit& fit);

}  // namespace vshake
