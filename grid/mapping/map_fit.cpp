#include "grid/mapping/map_fit.hpp"

#include <fmt/core.h>

#include "core/base/statistics.hpp"
#include "core/base/text.hpp"
#include "grid/mapping/map_warnings.hpp"
#include "grid/mapping/report_pools.hpp"
#include "grid/mapping/sites.hpp"
#include "grid/mapping/source_weighing.hpp"

namespace vshake {
namespace {

/// A rapid magnitude can be wrong by far more than tau allows, and the map would then sag back to the prediction
/// between stations. So tau grows to half of the stations' common residual, except under Sørensen's equation, whose
/// tau is set for such errors.
FieldModel model_allowing_for_stations(const MapFit& fit, Quantity quantity) {
    FieldModel model = fit.prediction.field_model(quantity);
    if (const auto residuals = station_residuals(fit.sites, quantity); residuals.size() >= 4) {
        const double share = 1 - fit.prediction.choice().weight(SourceKind::large_vrancea);
        model.tau = std::max(model.tau, share * std::abs(median_of(residuals)) / 2);
    }
    return model;
}

std::vector<Pool> pools_of(MapFit& fit, Quantity quantity, const FieldModel& model) {
    std::vector<Pool> pools;
    std::vector<Site*> reports;
    for (auto& site : fit.sites) {
        if (const auto found = site.readings.find(quantity); found == site.readings.end() || found->second.rejection) {
            continue;
        }
        (site.station ? pools.emplace_back() : reports).push_back(&site);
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

Posterior condition_on_readings(MapFit& fit, Quantity quantity) {
    const FieldModel model = model_allowing_for_stations(fit, quantity);
    const std::vector<Pool> pools = pools_of(fit, quantity, model);
    std::vector<Sample> samples;
    samples.reserve(pools.size());
    for (const auto& pool : pools) {
        samples.push_back(sample_of(pool, quantity, fit.inputs.settings.min_report_sigma));
        samples.back().is_forced = pool.front()->is_forced;
    }
    Posterior posterior(model, samples, fit.inputs.settings.outlier_score);
    for (std::size_t i = 0; i < pools.size(); ++i) {
        const LeaveOneOut& check = posterior.leave_one_out()[i];
        for (Site* site : pools[i]) {
            Reading& reading = site->readings.at(quantity);
            reading.leave_one_out = check;
            if (check.is_outlier) {
                reading.rejection = {"outlier",
                                     fmt::format("outlier: {}{:.1f} standard deviations {} what the others suggest",
                                                 pools[i].size() > 1 ? "its pool is " : "", check.score(),
                                                 check.error > 0 ? "above" : "below")};
            }
        }
    }
    return posterior;
}

/// A lower bound counts only where it is above what the other observations suggest, so that it never pulls a map down.
Posterior condition(MapFit& fit, Quantity quantity) {
    const Rejection below_map{"lower_bound", "its peak so far is only a lower bound, and the map is above it"};
    std::vector<std::pair<Reading*, Location>> bounds;
    for (auto& site : fit.sites) {
        const auto found = site.readings.find(quantity);
        if (site.station && site.station->is_lower_bound() && found != site.readings.end() &&
            !found->second.rejection) {
            bounds.emplace_back(&found->second, site.location);
            found->second.rejection = below_map;
        }
    }
    Posterior posterior = condition_on_readings(fit, quantity);
    std::erase_if(bounds, [&](const auto& bound) {
        return bound.first->residual() <= posterior.at(bound.second).value + posterior.conversion_offset();
    });
    for (const auto& bound : bounds) {
        bound.first->rejection.reset();
    }
    // Those that are left may raise the map above each other.
    for (bool has_changed = !bounds.empty(); has_changed;) {
        for (auto& site : fit.sites) {
            if (const auto found = site.readings.find(quantity);
                found != site.readings.end() && found->second.leave_one_out) {
                found->second.leave_one_out.reset();
                found->second.rejection.reset();  // it can only have been as an outlier, which is judged again
            }
        }
        posterior = condition_on_readings(fit, quantity);
        has_changed = std::erase_if(bounds, [&](const auto& bound) {
                          if (bound.first->leave_one_out.value_or(LeaveOneOut()).error >= 0) {
                              return false;
                          }
                          bound.first->rejection = below_map;
                          bound.first->leave_one_out.reset();
                          return true;
                      }) > 0;
    }
    return posterior;
}

std::vector<Site> trusted_sites(MapFit& fit, const WeighedSource& weighed, std::span<const Quantity> quantities) {
    // The fit keeps its inputs as given. Only the stations are copied, since the reports may be very many.
    std::vector<Station> given = fit.inputs.observations.stations;
    leave_out(weighed.left_out, fit.inputs);
    std::vector<Site> sites = sites_of(fit.inputs, fit.prediction, quantities);
    fit.inputs.observations.stations = std::move(given);
    for (auto& site : sites) {
        if (const double doubt = site.station ? weighed.quiet.doubt_of(*site.station) : 0; doubt < 1) {
            for (auto& entry : site.readings) {
                entry.second.sigma /= (1 - doubt) * (1 - doubt);
            }
        } else if (!site.rejection) {
            reject_all(site, {"outlier", "outlier: far below what the origin suggests, as a faulty instrument is"});
        }
    }
    return sites;
}

}  // namespace

bool Site::is_used() const {
    const auto found = readings.find(Quantity::intensity);
    return found != readings.end() && !found->second.rejection;
}

std::optional<Rejection> Site::why_not_used() const {
    const auto found = readings.find(Quantity::intensity);
    return rejection || found == readings.end() ? rejection : found->second.rejection;
}

Estimate MapFit::at(Quantity quantity, Location location) const {
    const Estimate shift = posteriors.at(quantity).at(location);
    return {prediction.at(quantity, location) + shift.value, prediction.narrowed(quantity, location, shift.sigma)};
}

MapFit fit_quantities(MapInputs inputs, std::span<const Quantity> quantities) {
    WeighedSource weighed = weigh_source(inputs);
    Prediction prediction(inputs.event, inputs.settings, weighed.source);
    MapFit fit{std::move(inputs), std::move(prediction)};
    fit.warnings = std::move(weighed.warnings);
    fit.sites = trusted_sites(fit, weighed, quantities);
    for (const auto quantity : quantities) {
        fit.posteriors.emplace(quantity, condition(fit, quantity));
    }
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
