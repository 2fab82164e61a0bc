#pragma once

// The model of faults: an instrument is sound, reads too low (dead, clipped or cut short), or reads an arbitrary value.
// The same holds for a sender's network as a whole. This file gives the likelihood of one sender's PGAs, or its PGVs,
// under that model. docs/method.md has the figures.

#include <array>
#include <vector>

#include "grid/mapping/source_evidence.hpp"

namespace vshake {

/// A function of a level, in log10 units above the prediction, that is linear between its nodes.
struct LevelCurve {
    static constexpr int node_count = 121;
    static constexpr double step = 0.1;

    std::array<double, node_count> nodes{};

    double at(double level) const;
    /// Shares the amount between the two nearest nodes.
    void add(double level, double amount);
};

class PeakLikelihood {
public:
    explicit PeakLikelihood(const PeakEvidence& evidence);

    /// The likelihood of the values, up to a factor, if the ground truly shook at this level.
    double at(double true_level) const { return of_true_level_.at(true_level); }

    /// Gives the probability that a value and its sender are both sound, as a function of the value's residual.
    /// `belief` is the distribution of the true level given all other evidence, scaled so that its products with at()
    /// sum to the posterior probability.
    LevelCurve chance_of_sound(const LevelCurve& belief) const;

private:
    LevelCurve of_own_level_;  // the level at which the sender's sound instruments read
    LevelCurve of_true_level_;
    std::vector<LevelCurve> chance_of_mode_;  // for each share of low instruments, given the sender's own level
};

}  // namespace vshake
