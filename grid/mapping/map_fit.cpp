#include "grid/mapping/map_fit.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "core/base/statistics.hpp"
#include "core/base/text.hpp"
#include "grid/mapping/findings.hpp"
#include "grid/mapping/map_warnings.hpp"
#include "grid/mapping/report_pools.hpp"
#include "grid/mapping/sites.hpp"
#include "grid/mapping/source_weighing.hpp"
#include "grid/numerics/parallel.hpp"

namespace vshake {
namespace {

/// The public's answers make a field of their own, with no between-event term.
constexpr FieldModel public_field{.phi = 0.3, .correlation_km = 15, .local_sigma = 0.3};
/// A lower bound this many standard deviations below the map tells nothing.
constexpr double idle_bound_score = 1.5;

using Sites = std::vector<Site*>;

/// Lower bounds revise no magnitude, nor does anything if the origin is taken as given, and the map would then sag
/// back to a wrong prediction between stations. So tau grows to half of the stations' common residual, except under
/// Sørensen's equation, whose tau is set for such errors.
FieldModel model_allowing_for_stations(const MapFit& fit, Quantity quantity, const Sites& sites) {
    double sum = 0;
    double weights = 0;
    for (const Site* site : sites) {
        if (site->station) {
            sum += site->readings.at(quantity).weight * site->readings.at(quantity).departure();
            weights += site->readings.at(quantity).weight;
        }
    }
    FieldModel model = fit.prediction.field_model(quantity);
    const double share = (1 - fit.prediction.choice().weight(SourceKind::large_vrancea)) * ramp(weights, 3, 4);
    model.tau = share > 0 ? std::max(model.tau, share * std::abs(sum / weights) / 2) : model.tau;
    return model;
}

std::vector<Pool> pools_of(MapFit& fit, const Sites& sites, const FieldModel& model) {
    std::vector<Pool> pools;
    Sites reports;
    for (Site* site : sites) {
        (site->station ? pools.emplace_back() : reports).push_back(site);
    }
    const MapSettings& settings = fit.inputs.settings;
    if (std::ssize(reports) <= settings.max_unpooled_reports) {
        std::ranges::transform(reports, std::back_inserter(pools), [](Site* site) { return Pool{site}; });
        return pools;
    }
    Pooling pooling = pool_reports(reports, std::min(settings.max_pools, settings.max_unpooled_reports), model,
                                   settings.outlier_score);
    fit.pool_size_km = pooling.square_km;
    std::ranges::move(pooling.pools, std::back_inserter(pools));
    return pools;
}

/// Gives what all but the public add to the predicted intensity.
double trusted_shift(const MapFit& fit, Location location) {
    return fit.posteriors.at(Quantity::intensity).shift_at(location) +
           (fit.findings_shift ? fit.findings_shift->shift_at(location) : 0);
}

/// The public's answers are fitted to the residual that the other observations leave.
Posterior posterior_of(const MapFit& fit, Quantity quantity, const FieldModel& model, const std::vector<Pool>& pools,
                       bool are_public = false) {
    const MapSettings& settings = fit.inputs.settings;
    std::vector<Sample> samples(pools.size());
    parallel_for(pools.size(), [&](std::size_t i) {
        samples[i] = sample_of(pools[i], quantity, settings.min_report_sigma);
        samples[i].residual -= are_public ? trusted_shift(fit, samples[i].location) : 0;
    });
    return {model, samples, settings.outlier_score, settings.weighs_origin() ? OutlierRule::fade : OutlierRule::drop};
}

/// Stores each reading's weight and its leave-one-out result.
Posterior with_results_noted(Posterior posterior, Quantity quantity, const std::vector<Pool>& pools) {
    for (std::size_t i = 0; i < pools.size(); ++i) {
        const LeaveOneOut& check = posterior.leave_one_out()[i];
        for (Site* site : pools[i]) {
            Reading& reading = site->readings.at(quantity);
            reading.leave_one_out = check;
            reading.weight = check.weight;
            if (check.is_outlier()) {
                reading.rejection = {"outlier",
                                     fmt::format("outlier: {}{:.1f} standard deviations {} what the others suggest",
                                                 pools[i].size() > 1 ? "its pool is " : "", check.score(),
                                                 check.error > 0 ? "above" : "below")};
            }
        }
    }
    return posterior;
}

Sites sites_with(MapFit& fit, Quantity quantity, bool are_public) {
    Sites sites;
    for (auto& site : fit.sites) {
        const bool may_have_it = site.is_public() == are_public && (site.station || quantity == Quantity::intensity);
        const auto found = may_have_it ? site.readings.find(quantity) : site.readings.end();
        if (found != site.readings.end() && !found->second.rejection) {
            sites.push_back(&site);
        }
    }
    return sites;
}

/// A lower bound is a censored value. It stands for its likeliest final value: itself, or what the map without bounds
/// expects there, whichever is higher. So bounds never pull a map down, and the highest of them do not speak alone.
Posterior condition(MapFit& fit, Quantity quantity) {
    Sites sites = sites_with(fit, quantity, false);
    const auto first_bound = std::stable_partition(sites.begin(), sites.end(), [](const Site* site) {
        return !site->station || !site->station->is_lower_bound();
    });
    const Sites bounds(first_bound, sites.end());
    sites.erase(first_bound, sites.end());
    FieldModel model = model_allowing_for_stations(fit, quantity, sites);
    std::vector<Pool> pools = pools_of(fit, sites, model);
    Posterior posterior = posterior_of(fit, quantity, model, pools);
    const std::size_t final_count = pools.size();
    for (Site* site : bounds) {
        Reading& reading = site->readings.at(quantity);
        const Estimate expected = posterior.expected_of(sample_of({site}, quantity, 0));
        const double shortfall = std::max(expected.value - reading.departure(), 0.0);
        reading.expected_bias -= shortfall;
        reading.weight *= ramp(shortfall, idle_bound_score * expected.sigma, 0);
        if (reading.weight > 0) {
            pools.push_back({site});
            sites.push_back(site);
        } else {
            reading.rejection = {"lower_bound", "its peak so far is only a lower bound, and the map is above it"};
        }
    }
    if (pools.size() > final_count) {
        model.tau = std::max(model.tau, model_allowing_for_stations(fit, quantity, sites).tau);
        posterior = posterior_of(fit, quantity, model, pools);
    }
    return with_results_noted(std::move(posterior), quantity, pools);
}

void add_public_answers(MapFit& fit) {
    if (const auto pools = pools_of(fit, sites_with(fit, Quantity::intensity, true), public_field); !pools.empty()) {
        fit.public_shift = with_results_noted(posterior_of(fit, Quantity::intensity, public_field, pools, true),
                                              Quantity::intensity, pools);
    }
}

}  // namespace

bool Site::is_public() const {
    return report && !finding && is_place_of_the_public(report->place);
}

bool Site::is_used() const {
    const auto found = readings.find(Quantity::intensity);
    return found != readings.end() && !found->second.rejection;
}

std::optional<Rejection> Site::why_not_used() const {
    const auto found = readings.find(Quantity::intensity);
    return rejection || found == readings.end() ? rejection : found->second.rejection;
}

Estimate MapFit::at(Quantity quantity, Location location) const {
    Estimate shift = posteriors.at(quantity).at(location);
    if (findings_shift && quantity == Quantity::intensity) {
        shift.value += findings_shift->shift_at(location);
    }
    if (public_shift && quantity == Quantity::intensity) {
        const double bound = inputs.settings.max_public_shift;
        shift.value += std::clamp(public_shift->shift_at(location), -bound, bound);
    }
    return {prediction.at(quantity, location) + shift.value, prediction.narrowed(quantity, location, shift.sigma)};
}

MapFit fit_quantities(MapInputs inputs, std::span<const Quantity> quantities) {
    const WeighedSource weighed = weigh_source(inputs);
    Prediction prediction(inputs.event, inputs.settings, weighed.source);
    MapFit fit{std::move(inputs), std::move(prediction)};
    fit.warnings = warnings_of(weighed, fit.inputs.observations.stations);
    fit.sites = sites_of(fit.inputs, fit.prediction, quantities, weighed.trust);
    // Each changes only its own quantity's readings. Reports and their pools belong to the intensity alone.
    std::vector<std::optional<Posterior>> posteriors(quantities.size());
    parallel_for(quantities.size(), [&](std::size_t i) { posteriors[i] = condition(fit, quantities[i]); });
    for (std::size_t i = 0; i < quantities.size(); ++i) {
        fit.posteriors.emplace(quantities[i], std::move(posteriors[i]).value());
    }
    if (fit.posteriors.contains(Quantity::intensity)) {
        add_findings(fit);
    }
    add_public_answers(fit);
    return fit;
}

MapFit fit_map(MapInputs inputs) {
    MapFit fit = fit_quantities(std::move(inputs), core_quantities);
    fit.warnings = warnings_of(fit);
    std::vector<std::string> forced;
    for (const auto& site : fit.sites) {
        if (site.is_forced && site.is_used()) {
            forced.push_back(site.label());
        }
    }
    if (!forced.empty()) {
        fit.warnings.push_back(message("stations_forced", shortened(joined(forced, ", "), 200)));
    }
    return fit;
}

}  // namespace vshake
