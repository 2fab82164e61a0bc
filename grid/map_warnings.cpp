#include "grid/map_warnings.hpp"

#include <fmt/core.h>

#include "core/models/constantin_2021.hpp"

namespace vshake {
namespace {

void warn_of_kind(const Event& event, std::vector<Warning>& warnings) {
    if (event.kind == EventKind::exercise) {
        warnings.push_back({"exercise", "EXERCISE: this earthquake did not happen."});
    } else if (event.kind == EventKind::scenario) {
        warnings.push_back({"scenario", "SCENARIO: this is not a map of a real earthquake."});
    }
}

void warn_of_missing_data(const MapFit& fit, std::vector<Warning>& warnings) {
    if (fit.posteriors.at(Quantity::intensity).sites().size() == 0) {
        warnings.push_back(
            {"no_observations", "No station or report was used: the map is a prediction from the origin alone."});
        return;
    }
    if (fit.posteriors.at(Quantity::pga).sites().size() == 0) {
        warnings.push_back({"no_pga_observations", "No recorded PGA was used: the PGA map is a prediction alone."});
    }
    if (fit.posteriors.at(Quantity::pgv).sites().size() == 0) {
        warnings.push_back({"no_pgv_observations", "No recorded PGV was used: the PGV map is a prediction alone."});
    }
}

void warn_of_observations(const MapFit& fit, std::vector<Warning>& warnings) {
    const auto count = [&](auto&& holds) { return std::ranges::count_if(fit.sites, holds); };
    if (const auto beyond =
            count([&](const Site& site) { return site.is_used() && !fit.prediction.covers(site.location); })) {
        warnings.push_back({"observations_beyond_range",
                            fmt::format("{} of the observations used lie beyond the distance or the region that the "
                                        "prediction was fitted for.",
                                        beyond)});
    }
    if (const auto outside = count([](const Site& site) {
            return site.station && site.is_used() &&
                   !constantin_2021::is_in_fitted_range(site.readings.at(Quantity::intensity).observed);
        })) {
        warnings.push_back({"conversion_outside_range",
                            fmt::format("At {} of the stations used, the intensity is outside V-IX, the range that the "
                                        "conversion from peaks was fitted for.",
                                        outside)});
    }
}

}  // namespace

std::vector<Warning> warnings_of(const MapFit& fit) {
    std::vector<Warning> warnings;
    if (fit.inputs.status == MapStatus::cancelled) {
        warnings.push_back({"cancelled", "CANCELLED: this event was withdrawn as false. Do not act on this map."});
    }
    warn_of_kind(fit.inputs.event, warnings);
    warn_of_missing_data(fit, warnings);
    warnings.insert(warnings.end(), fit.prediction.warnings().begin(), fit.prediction.warnings().end());
    warn_of_observations(fit, warnings);
    return warnings;
}

}  // namespace vshake
