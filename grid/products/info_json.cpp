#include "grid/products/info_json.hpp"

#include <numeric>

#include "core/base/json.hpp"
#include "grid/mapping/error_tally.hpp"

namespace vshake {
namespace {

/// std::reduce may compare several nodes at once, which std::max_element may not.
float highest_in(const Raster& raster) {
    return std::reduce(raster.begin(), raster.end(), raster.front(), [](float a, float b) { return std::max(a, b); });
}

Json summary_of(const ShakeMap& map) {
    const Raster& intensity = map.fields.at(Quantity::intensity).value;
    const auto highest = std::ranges::find(intensity, highest_in(intensity));
    const auto [row, column] = std::div(static_cast<int>(highest - intensity.begin()), map.lattice().columns);
    const Location location = map.lattice().location(column, row);
    struct {
        int used = 0;
        int rejected = 0;
    } stations, reports;
    for (const Site& site : map.fit.sites) {
        auto& counts = site.station ? stations : reports;
        ++(site.is_used() ? counts.used : counts.rejected);
    }
    Json json;
    json["max_intensity"] = rounded(*highest, 2);
    json["max_degree"] = degree_of(*highest);
    json["max_intensity_lon"] = rounded(location.lon, 4);
    json["max_intensity_lat"] = rounded(location.lat, 4);
    json["max_pga_cm_s2"] = rounded_to_digits(highest_in(map.fields.at(Quantity::pga).value), 3);
    json["max_pgv_cm_s"] = rounded_to_digits(highest_in(map.fields.at(Quantity::pgv).value), 3);
    json["stations_used"] = stations.used;
    json["stations_rejected"] = stations.rejected;
    json["reports_used"] = reports.used;
    json["reports_rejected"] = reports.rejected;
    return json;
}

Json mapped_source_of(const MapFit& fit) {
    const MappedSource& source = fit.prediction.mapped();
    return {{"magnitude", rounded(source.magnitude, 2)},
            {"depth_km", rounded(source.likelier_depth_km(), 1)},
            {"below_crust", rounded(source.below_crust, 2)},
            {"differs_from_origin",
             !fit.inputs.event.magnitude || !source_warnings(fit.inputs.event, source, fit.inputs.settings).empty()}};
}

Json fit_of(Quantity quantity, const Posterior& posterior) {
    Json json;
    json["unit"] = quantity == Quantity::intensity ? "MSK-64" : "log10";
    json["observations_used"] = posterior.sites().size();
    json["tau"] = rounded(posterior.model().tau, 4);
    json["phi"] = rounded(posterior.model().phi, 4);
    const Estimate event_term = posterior.event_term();
    json["event_term"] = rounded(event_term.value, 3);
    json["event_term_sigma"] = rounded(event_term.sigma, 3);
    json["conversion_offset"] = rounded(posterior.conversion_offset(), 3);
    ErrorTally errors;
    for (const auto& check : posterior.leave_one_out()) {
        if (!check.is_outlier()) {
            errors.add(check.error, check.sigma);
        }
    }
    json["leave_one_out"] = errors.to_json();
    json["leave_one_out"]["outliers_left_out"] = posterior.leave_one_out().size() - errors.count();
    return json;
}

}  // namespace

Json make_info(const ShakeMap& map, const MapLabel& label) {
    Json info = to_json(label);
    info["software"]["simd"] = simd::target_name();
    info["summary"] = summary_of(map);
    info["mapped_source"] = mapped_source_of(map.fit);
    info["verdict_basis"] = map.verdict_basis ? to_json(*map.verdict_basis) : Json();
    if (!map.fit.inputs.checks.empty()) {
        info["checks"] = to_json(map.fit.inputs.checks);
    }
    info["models"] = map.fit.prediction.describe();
    for (const auto& [quantity, posterior] : map.fit.posteriors) {
        info["fit"][std::string(info_of(quantity).name)] = fit_of(quantity, posterior);
    }
    info["event_term"] = Json(info["fit"]["intensity"]["event_term"]);
    info["parameters"] = to_json(map.fit.inputs.settings);
    return info;
}

Json timings_of(const ShakeMap& map, Milliseconds products_time) {
    Milliseconds total = products_time;
    Json timings;
    for (const auto& [stage, time] : map.timings) {
        timings[stage] = rounded(time.count(), 1);
        total += time;
    }
    timings["products"] = rounded(products_time.count(), 1);
    timings["total"] = rounded(total.count(), 1);
    return timings;
}

}  // namespace vshake
