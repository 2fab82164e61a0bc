#include "grid/mapping/magnitude_estimate.hpp"

#include "core/base/statistics.hpp"
#include "grid/mapping/sites.hpp"
#include "grid/prediction/site_raster.hpp"

namespace vshake {
namespace {

constexpr double min_estimate = 2;
constexpr double max_estimate = 8.2;
constexpr std::size_t max_reports_to_weigh = 1000;

std::optional<double> median_residual(const MapInputs& inputs, double magnitude) {
    const Prediction prediction(inputs.event, inputs.settings,
                                source_of_magnitude(magnitude, inputs.event, inputs.settings));
    std::vector<double> of_peaks;
    std::vector<double> of_intensity;
    for (const auto& site :
         sites_of(inputs, prediction, core_quantities, TrustByRecord(inputs.observations.stations.size()))) {
        for (const auto& [quantity, reading] : site.readings) {
            if (!reading.rejection) {
                (quantity == Quantity::intensity ? of_intensity : of_peaks).push_back(reading.departure());
            }
        }
    }
    const auto& residuals = of_peaks.empty() ? of_intensity : of_peaks;
    return residuals.empty() ? std::nullopt : std::optional(median_of(residuals));
}

}  // namespace

MappedSource source_from_observations(const MapInputs& inputs) {
    MapInputs trial{inputs.event, {inputs.observations.stations, {}}, inputs.settings, inputs.excluded_stations};
    trial.settings.site.raster = site_raster_of(inputs.settings);
    std::vector<const Report*> reports;
    for (const auto& report : inputs.observations.reports) {
        if (!is_place_of_the_public(report.place)) {
            reports.push_back(&report);
        }
    }
    for (std::size_t i = 0; i < reports.size(); i += 1 + reports.size() / max_reports_to_weigh) {
        trial.observations.reports.push_back(*reports[i]);
    }
    double low = min_estimate;
    double high = max_estimate;
    while (high - low > 0.01) {
        const double middle = (low + high) / 2;
        const auto residual = median_residual(trial, middle);
        if (!residual) {
            return source_from_origin(inputs.event, inputs.settings);  // which says why there is no map
        }
        (*residual > 0 ? low : high) = middle;
    }
    return source_of_magnitude((low + high) / 2, inputs.event, inputs.settings);
}

}  // namespace vshake
