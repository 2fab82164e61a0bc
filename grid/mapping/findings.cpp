#include "grid/mapping/findings.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

#include "core/base/statistics.hpp"
#include "grid/mapping/report_pools.hpp"

namespace vshake {
namespace {

/// A finding keeps a third of its effect at 55 km, which is about a county's reach.
constexpr FieldModel findings_field{.phi = 0.7, .correlation_km = 50};
/// A first look at a commune is rougher than a survey, and its buildings may be weaker or stronger than most.
constexpr double finding_sigma = 0.6;
/// A reading with this sigma tells nothing.
constexpr double uninformative_sigma = 30;

/// `others` is the intensity that the map would have there without this finding.
void weigh_finding(Site& site, Estimate others) {
    Reading& reading = site.readings.at(Quantity::intensity);
    const IntensitySpan span = span_of(site.finding.value());
    // A team may not yet have seen every village, or may have tapped the wrong word. So a finding far below the map has
    // the wider error of Student's t, until others bear it out. Damage that was seen is taken as it is.
    const double score = std::max((others.value - span.most) / std::hypot(others.sigma, finding_sigma), 1.0);
    const double own_sigma = finding_sigma * std::sqrt((2 + score * score) / 3);
    const double sigma = std::hypot(others.sigma, own_sigma);
    // The moments of a normal distribution that is cut to the span. The limits keep its tails within a double's reach.
    const double mean = std::clamp(others.value, span.least - 5 * sigma, span.most + 5 * sigma);
    const double from = std::max((span.least - mean) / sigma, -8.0);
    const double to = std::min((span.most - mean) / sigma, 8.0);
    const double mass = normal_below(to) - normal_below(from);
    const double shift = (normal_density(from, 1) - normal_density(to, 1)) / mass;
    const double narrowing = shift * shift - (from * normal_density(from, 1) - to * normal_density(to, 1)) / mass;
    reading.observed = std::clamp(mean + sigma * shift, 1.0, 12.0);
    reading.expected_bias = reading.observed - (mean + sigma * shift / narrowing);
    reading.sigma =
        std::min(std::sqrt(own_sigma * own_sigma + sigma * sigma * (1 / narrowing - 1)), uninformative_sigma);
}

std::vector<Pool> pools_of_findings(std::vector<Site>& findings, const MapSettings& settings) {
    std::vector<Site*> sites;
    std::ranges::transform(findings, std::back_inserter(sites), [](Site& site) { return &site; });
    std::vector<Pool> pools;
    if (std::ssize(sites) > settings.max_pools) {
        pools = pool_reports(sites, settings.max_pools, findings_field, std::numeric_limits<double>::max()).pools;
        // Only the pools of reports are numbered in the products.
        std::ranges::for_each(findings, [](Site& site) { site.pool.reset(); });
    } else {
        std::ranges::transform(sites, std::back_inserter(pools), [](Site* site) { return Pool{site}; });
    }
    return pools;
}

}  // namespace

void add_findings(MapFit& fit) {
    const Posterior& base = fit.posteriors.at(Quantity::intensity);
    const MapSettings& settings = fit.inputs.settings;
    std::vector<Site> findings;
    for (const auto& [place, state] : fit.inputs.checks) {
        if (state.finding) {
            const double predicted = fit.prediction.at(Quantity::intensity, place.location);
            Site& site = findings.emplace_back(Site{.report = Report{place.name, place.location},
                                                    .location = place.location,
                                                    .distances = fit.prediction.source().distances_to(place.location),
                                                    .readings = {{Quantity::intensity, {.predicted = predicted}}},
                                                    .finding = state.finding});
            weigh_finding(site, {predicted + base.shift_at(site.location), findings_field.phi});
        }
    }
    if (findings.empty()) {
        return;
    }
    const auto pools = pools_of_findings(findings, settings);
    // So far each finding has been weighed alone. In the further rounds, each is weighed against a map that has all the
    // others.
    for (int rounds_left = 2;; --rounds_left) {
        std::vector<Sample> samples;
        for (const auto& pool : pools) {
            Sample& sample = samples.emplace_back(sample_of(pool, Quantity::intensity, settings.min_report_sigma));
            sample.residual -= base.shift_at(sample.location);
            sample.is_forced = true;
        }
        const Posterior& shift = fit.findings_shift.emplace(findings_field, samples, settings.outlier_score);
        if (rounds_left == 0) {
            break;
        }
        for (std::size_t i = 0; i < pools.size(); ++i) {
            const LeaveOneOut& check = shift.leave_one_out()[i];
            const double by_others = base.shift_at(samples[i].location) + samples[i].residual - check.error;
            const double sigma =
                std::sqrt(std::max(check.sigma * check.sigma - samples[i].sigma * samples[i].sigma, 0.0));
            for (Site* site : pools[i]) {
                weigh_finding(*site, {site->readings.at(Quantity::intensity).predicted + by_others, sigma});
            }
        }
    }
    std::ranges::move(findings, std::back_inserter(fit.sites));
}

}  // namespace vshake
