#include "grid/mapping/findings.hpp"

#include <algorithm>
#include <cmath>

#include "core/base/statistics.hpp"

namespace vshake {
namespace {

/// A first look at a commune is rougher than a survey, and its buildings may be weaker or stronger than most.
constexpr double judgement_sigma = 0.6;
constexpr double idle_sigma = 30;

}  // namespace

void add_finding_sites(const MapInputs& inputs, const Prediction& prediction, std::vector<Site>& sites) {
    for (const auto& [place, state] : inputs.checks) {
        if (state.finding) {
            const double predicted = prediction.at(Quantity::intensity, place.location);
            sites.push_back({.report = Report{place.name, place.location},
                             .location = place.location,
                             .distances = prediction.source().distances_to(place.location),
                             .readings = {{Quantity::intensity, {predicted, predicted, idle_sigma}}},
                             .finding = state.finding});
        }
    }
}

void weigh_finding(Site& site, Estimate others, double local_sigma) {
    Reading& reading = site.readings.at(Quantity::intensity);
    const IntensitySpan span = span_of(site.finding.value());
    // A team may not yet have seen every village, or may have tapped the wrong word. So a finding far below the map has
    // the wider error of Student's t, until others bear it out. Damage that was seen is taken as it is.
    const double plain_sigma = std::hypot(local_sigma, judgement_sigma);
    const double score =
        std::max((reading.predicted + others.value - span.most) / std::hypot(others.sigma, plain_sigma), 1.0);
    const double own_sigma = plain_sigma * std::sqrt((2 + score * score) / 3);
    const double sigma = std::hypot(others.sigma, own_sigma);
    // The moments of a normal distribution that is cut to the span. The limits keep its tails within a double's reach.
    const double mean = std::clamp(reading.predicted + others.value, span.least - 5 * sigma, span.most + 5 * sigma);
    const double from = std::max((span.least - mean) / sigma, -8.0);
    const double to = std::min((span.most - mean) / sigma, 8.0);
    const double mass = normal_below(to) - normal_below(from);
    const double shift = (normal_density(from, 1) - normal_density(to, 1)) / mass;
    const double narrowing = shift * shift - (from * normal_density(from, 1) - to * normal_density(to, 1)) / mass;
    reading.observed = std::clamp(mean + sigma * shift, 1.0, 12.0);
    reading.expected_bias = reading.observed - (mean + sigma * shift / narrowing);
    reading.sigma = std::min(std::sqrt(own_sigma * own_sigma + sigma * sigma * (1 / narrowing - 1)), idle_sigma);
}

bool is_informative(const Site& site) {
    return site.readings.at(Quantity::intensity).sigma < idle_sigma;
}

}  // namespace vshake
