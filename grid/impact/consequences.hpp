#pragma once

// Unusable dwellings, by the macroseismic method of Lagomarsino and Giovinazzi (2006):
//
//     mean damage grade = 2.5 (1 + tanh((I + 6.25 V - 13.1) / 2.3))
//
// The grades have a beta distribution about that mean, and those of 4 and 5 are unusable. Their people are without
// shelter, and a share of them is injured.
//
// Departures: as published, the method gives 12 times the dwellings that 1977 destroyed, so I is lowered by a fitted
// amount. Blocks from before 1977 are as weak as class A, since Vrancea's long waves suit them. The distribution's tail
// is faded out below VI, where the scale knows no such damage. scripts/fit_consequences.py makes the fit, and
// docs/impact.md has its results.

#include <cstdint>
#include <vector>

#include "grid/impact/verdict.hpp"

namespace vshake {

/// A range of 80 %, rounded outwards. The low end of a very wide one is raised.
struct CountRange {
    std::int64_t low = 0;
    std::int64_t high = 0;
};

struct Consequences {
    CountRange injured;
    CountRange without_shelter;
    CountRange unusable_dwellings;
};

/// Gives the ranges for these places together. The model is too rough for less than a county.
Consequences consequences_of(const std::vector<ShakenPlace>& places, const VerdictBasis& basis);
/// The same for only those of them that are in Romania.
Consequences consequences_in_romania(std::vector<ShakenPlace> places, const VerdictBasis& basis);

/// Says what the ranges rest on, as every product must.
BilingualText consequences_basis(const std::vector<ShakenPlace>& places);

Json to_json(const Consequences& consequences);

}  // namespace vshake
