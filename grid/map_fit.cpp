#include "grid/map_fit.hpp"

#include <fmt/core.h>

#include "grid/map_warnings.hpp"
#include "grid/sites.hpp"

namespace vshake {
namespace {

Posterior condition(Quantity quantity, const Prediction& prediction, double outlier_score, std::vector<Site>& sites) {
    std::vector<Sample> samples;
    std::vector<Reading*> readings;
    for (auto& site : sites) {
        if (const auto found = site.readings.find(quantity); found != site.readings.end() && !found->second.rejection) {
            samples.push_back({site.location, found->second.residual(), found->second.sigma, site.station.has_value()});
            readings.push_back(&found->second);
        }
    }
    Posterior posterior(prediction.field_model(quantity), samples, outlier_score);
    for (std::size_t i = 0; i < readings.size(); ++i) {
        const LeaveOneOut& check = posterior.leave_one_out()[i];
        readings[i]->leave_one_out = check;
        if (check.is_outlier) {
            readings[i]->rejection = {
                "outlier", fmt::format("outlier: {:.1f} standard deviations {} what the others suggest", check.score(),
                                       check.error > 0 ? "above" : "below")};
        }
    }
    return posterior;
}

}  // namespace

bool Site::is_used() const {
    const auto found = readings.find(Quantity::intensity);
    return found != readings.end() && !found->second.rejection;
}

Estimate MapFit::at(Quantity quantity, Location location) const {
    const Estimate shift = posteriors.at(quantity).at(location);
    return {prediction.at(quantity, location) + shift.value, shift.sigma};
}

MapFit fit_map(MapInputs inputs) {
    Prediction prediction(inputs.event, inputs.settings);
    MapFit fit{std::move(inputs), std::move(prediction)};
    fit.sites = sites_of(fit.inputs, fit.prediction);
    for (const auto quantity : core_quantities) {
        fit.posteriors.emplace(quantity,
                               condition(quantity, fit.prediction, fit.inputs.settings.outlier_score, fit.sites));
    }
    fit.warnings = warnings_of(fit);
    return fit;
}

}  // namespace vshake
