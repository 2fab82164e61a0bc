#include "grid/mapping/instrument_faults.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "core/base/statistics.hpp"

namespace vshake {
namespace {

// The scatter of sound values, in log10 units: of instruments about their sender's level, and of that level about the
// true one.
constexpr double instrument_sigma = 0.4;
constexpr double sender_sigma = 0.1;
constexpr double gross_error_chance = 0.01;
constexpr double low_sender_chance = 0.02;
/// Neighbours share their errors, so more instruments than this make a level no surer.
constexpr double max_independent_instruments = 25;

/// A share of a sender's instruments that read too low, with its prior probability. Instruments fail together, as when
/// the power goes or all of one make clip.
struct FailureMode {
    double low_share;
    double chance;
};
constexpr std::array<FailureMode, 3> failure_modes{{{0.02, 0.8}, {0.2, 0.1}, {0.8, 0.1}}};

constexpr int last_node = LevelCurve::node_count - 1;

/// A function of the gap between two nodes.
class Kernel {
public:
    template <typename Function>
    explicit Kernel(Function function) {
        for (int gap = -last_node; gap <= last_node; ++gap) {
            values_.push_back(function(gap * LevelCurve::step));
        }
    }

    /// For each node, sums the curve's values times this function of how far they lie above that node; or below it.
    LevelCurve summed_over(const LevelCurve& curve, bool are_above) const {
        LevelCurve sums;
        for (int from = 0; from <= last_node; ++from) {
            for (int to = 0; to <= last_node && curve.nodes[from] != 0; ++to) {
                sums.nodes[to] += curve.nodes[from] * values_[last_node + (are_above ? from - to : to - from)];
            }
        }
        return sums;
    }

private:
    std::vector<double> values_;
};

/// The logistic density. Its tails fall off more slowly than the normal's, so no one value sways the weighing sharply.
double sound_density(double error, double sigma, double low_chance) {
    const double scale = sigma * std::numbers::sqrt3 / std::numbers::pi;
    return (1 - low_chance - gross_error_chance) / (4 * scale * std::pow(std::cosh(error / (2 * scale)), 2));
}

/// A low value falls short by a factor of about three or more. Both kinds of fault thin out over two log units.
double error_density(double error, double sigma, double low_chance) {
    constexpr double area_of_low = 1.58;
    const double low = normal_below((-error - 0.5) / instrument_sigma) * std::exp(error / 2) / area_of_low;
    return sound_density(error, sigma, low_chance) + low_chance * low +
           gross_error_chance * std::exp(-std::abs(error) / 2) / 4;
}

struct Kernels {
    Kernel offset{[](double error) { return error_density(error, sender_sigma, low_sender_chance); }};
    Kernel sound_offset{[](double error) { return sound_density(error, sender_sigma, low_sender_chance); }};
    // These have one kernel for each failure mode.
    std::vector<Kernel> log_density;
    std::vector<Kernel> chance_of_sound;

    Kernels() {
        for (const auto& mode : failure_modes) {
            const auto density = [&](double error) { return error_density(error, instrument_sigma, mode.low_share); };
            log_density.emplace_back([&](double error) { return std::log(density(error)); });
            chance_of_sound.emplace_back(
                [&](double error) { return sound_density(error, instrument_sigma, mode.low_share) / density(error); });
        }
    }
};

const Kernels& kernels() {
    static const Kernels all;
    return all;
}

/// Gives the node below a level, and how far the level is towards the next.
std::pair<int, double> node_below(double level) {
    const double position = std::clamp(level / LevelCurve::step + last_node / 2.0, 0.0, last_node - 1e-9);
    return {static_cast<int>(position), position - static_cast<int>(position)};
}

}  // namespace

double LevelCurve::at(double level) const {
    const auto [node, rest] = node_below(level);
    return nodes[node] + rest * (nodes[node + 1] - nodes[node]);
}

void LevelCurve::add(double level, double amount) {
    const auto [node, rest] = node_below(level);
    nodes[node] += (1 - rest) * amount;
    nodes[node + 1] += rest * amount;
}

PeakLikelihood::PeakLikelihood(const PeakEvidence& evidence) {
    if (evidence.values.empty()) {
        of_true_level_.nodes.fill(1);
        return;
    }
    double total_weight = 0;
    for (const auto& value : evidence.values) {
        total_weight += value.distance_weight;
    }
    const double scale =
        std::min(static_cast<double>(evidence.values.size()), max_independent_instruments) / total_weight;
    LevelCurve counts;
    for (const auto& value : evidence.values) {
        counts.add(value.residual, std::min(scale * value.distance_weight, 1.0));
    }
    for (std::size_t mode = 0; mode < failure_modes.size(); ++mode) {
        LevelCurve& curve = chance_of_mode_.emplace_back(kernels().log_density[mode].summed_over(counts, true));
        for (int node = 0; node <= last_node; ++node) {
            curve.nodes[node] = failure_modes.at(mode).chance * std::exp(curve.nodes[node]);
            of_own_level_.nodes[node] += curve.nodes[node];
        }
    }
    const double highest = std::ranges::max(of_own_level_.nodes);
    for (int node = 0; node <= last_node; ++node) {
        for (auto& curve : chance_of_mode_) {
            curve.nodes[node] /= of_own_level_.nodes[node];
        }
        of_own_level_.nodes[node] = std::pow(of_own_level_.nodes[node] / highest, evidence.share_of_instrument);
    }
    of_true_level_ = kernels().offset.summed_over(of_own_level_, true);
}

LevelCurve PeakLikelihood::chance_of_sound(const LevelCurve& belief) const {
    const LevelCurve own_level = kernels().sound_offset.summed_over(belief, false);
    LevelCurve chance;
    for (std::size_t mode = 0; mode < chance_of_mode_.size(); ++mode) {
        LevelCurve posterior = chance_of_mode_[mode];
        for (int node = 0; node <= last_node; ++node) {
            posterior.nodes[node] *= own_level.nodes[node] * of_own_level_.nodes[node];
        }
        std::ranges::transform(chance.nodes, kernels().chance_of_sound[mode].summed_over(posterior, false).nodes,
                               chance.nodes.begin(), std::plus());
    }
    return chance;
}

}  // namespace vshake
