#pragma once

// A team's finding says that the intensity lay in a span: "no damage" is at most V-VI, and "heavy" at least VII-VIII.
// The map takes it as the one Gaussian reading that moves the mean and the variance as that knowledge does (expectation
// propagation; Minka, 2001). So a bound that the map already meets changes next to nothing, and there is no cliff.

#include <vector>

#include "grid/mapping/map_fit.hpp"

namespace vshake {

/// Adds a site for each finding. Its reading tells nothing until weigh_finding() has been called.
void add_finding_sites(const MapInputs& inputs, const Prediction& prediction, std::vector<Site>& sites);

/// `others` is what all other observations expect of the map there, as a departure from the prediction.
void weigh_finding(Site& site, Estimate others, double local_sigma);

/// False if the finding agrees with the map so well that it would only cost time.
bool is_informative(const Site& site);

}  // namespace vshake
