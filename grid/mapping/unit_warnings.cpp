#include "grid/mapping/unit_warnings.hpp"

#include <fmt/core.h>

#include "core/base/statistics.hpp"
#include "core/base/text.hpp"
#include "grid/mapping/magnitude_estimate.hpp"
#include "grid/mapping/sites.hpp"

namespace vshake {
namespace {

constexpr std::size_t max_sources_named = 3;

struct UnitSlip {
    double factor;
    std::string_view too_small;  ///< the unit that makes a PGA this much too small
};

constexpr std::array<UnitSlip, 3> unit_slips{{{9.81, "%g"}, {100, "m/s2"}, {981, "g"}}};

struct SourceOffset {
    double log10_factor = 0;
    std::size_t stations = 0;

    /// Two thirds of the smallest slip, which real events seldom reach; one or two stations stray further.
    double threshold() const { return stations >= 3 ? 0.67 : 1.5; }
};

SourceOffset offset_of(const std::vector<double>& residuals) {
    return {residuals.empty() ? 0 : median_of(residuals), residuals.size()};
}

/// A slip in one peak also shows against the other, which shares the error of the magnitude.
bool is_suspect(SourceOffset own, SourceOffset other) {
    const double size = std::abs(own.log10_factor);
    return size > own.threshold() || (other.stations > 0 && size > std::abs(other.log10_factor) &&
                                      std::abs(own.log10_factor - other.log10_factor) > own.threshold());
}

std::string describe_slip(Quantity peak, SourceOffset offset) {
    const double size = std::abs(offset.log10_factor);
    const UnitSlip slip =
        std::ranges::min(unit_slips, {}, [&](UnitSlip one) { return std::abs(std::log10(one.factor) - size); });
    const bool is_low = offset.log10_factor < 0;
    const bool is_pga = peak == Quantity::pga;
    std::string hint;
    if (is_low && (is_pga || slip.factor == 100)) {
        hint = fmt::format(", as if {} had been read as {}", is_pga ? slip.too_small : "m/s", info_of(peak).unit);
    }
    return fmt::format("{} is about {:.0f} times {} the prediction{}", is_pga ? "PGA" : "PGV", std::pow(10.0, size),
                       is_low ? "below" : "above", hint);
}

}  // namespace

std::vector<Warning> unit_warnings(const MapInputs& inputs, const Prediction& prediction) {
    std::map<std::string, ByQuantity<std::vector<double>>> residuals_by_source;
    for (const auto& station : inputs.observations.stations) {
        if (!station.fault.empty() || inputs.excluded_stations.contains(station.code) ||
            geodesic_km(inputs.event.hypocentre.location, station.location) >
                inputs.settings.max_observation_distance_km) {
            continue;
        }
        for (const auto peak : {Quantity::pga, Quantity::pgv}) {
            if (const auto value = log10_motion_of(station, peak)) {
                residuals_by_source[station.source][peak].push_back(*value - prediction.at(peak, station));
            }
        }
    }
    std::vector<std::string> findings;
    for (const auto& [source, residuals] : residuals_by_source) {
        const SourceOffset pga = offset_of(residuals[Quantity::pga]);
        const SourceOffset pgv = offset_of(residuals[Quantity::pgv]);
        std::vector<std::string> slips;
        if (is_suspect(pga, pgv)) {
            slips.push_back(describe_slip(Quantity::pga, pga));
        }
        if (is_suspect(pgv, pga)) {
            slips.push_back(describe_slip(Quantity::pgv, pgv));
        }
        if (!slips.empty() && findings.size() < max_sources_named) {
            findings.push_back(fmt::format("At the stations {}, {}.",
                                           source.empty() ? "that name no source" : "from " + in_quotes(source),
                                           joined(slips, ", and ")));
        }
    }
    if (findings.empty()) {
        return {};
    }
    return {message("unit_suspect", joined(findings, " "))};
}

std::vector<Warning> unit_warnings(const MapInputs& inputs) {
    try {
        return unit_warnings(inputs, prediction_for(inputs));
    } catch (const NotMappable&) {
        return {};
    }
}

}  // namespace vshake
