#pragma once

#include <vector>

#include "grid/mapping/map_fit.hpp"
#include "grid/mapping/source_weighing.hpp"

namespace vshake {

/// Every reason to trust this map less, the gravest first. docs/products.md lists the codes.
std::vector<Warning> warnings_of(const MapFit& fit);

/// Says which senders and stations the weighing doubts. Its thresholds decide what is said, never what is mapped.
std::vector<Warning> warnings_of(const WeighedSource& weighed, const std::vector<Station>& records);

/// Whether a station's intensity came from Constantin's relations outside V-IX. The site must have that reading.
bool is_converted_outside_range(const MapFit& fit, const Site& site);

}  // namespace vshake
