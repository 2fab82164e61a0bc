#include "grid/mapping/quiet_stations.hpp"

#include <algorithm>
#include <cmath>
#include <optional>

#include "core/base/statistics.hpp"
#include "core/base/text.hpp"
#include "core/domain/station_merge.hpp"
#include "grid/mapping/sites.hpp"
#include "grid/mapping/source_evidence.hpp"

namespace vshake {
namespace {

// Below the first magnitude an all-clear is no surprise. From the second on, the rules hold in full.
constexpr double harmless_magnitude = 4.5;
constexpr double sizeable_magnitude = 5.5;

// How far below the prediction a station reads, in log10 units, from where doubt begins to where it is whole. One
// station scatters by about 0.4.
constexpr double lone_doubt_from = 0.5;
constexpr double lone_doubt_whole = 1.0;
constexpr double outvoted_doubt_from = 0.8;
constexpr double outvoted_doubt_whole = 1.3;

/// A station within this of the prediction bears the origin out.
constexpr double agreeing_log10 = 0.6;

struct Residual {
    std::string code;
    double log10;
};

std::vector<Residual> residuals_of(const MapInputs& inputs, const Prediction& prediction) {
    std::vector<Residual> residuals;
    for (const auto& station : merge_sources(inputs.observations.stations)) {
        if (!is_evidence_of_size(station, inputs)) {
            continue;
        }
        std::vector<double> of_peaks;
        for (const auto peak : {Quantity::pga, Quantity::pgv}) {
            if (const auto value = log10_motion_of(station, peak)) {
                of_peaks.push_back(*value - prediction.at(peak, station));
            }
        }
        residuals.push_back({station.code, median_of(of_peaks)});
    }
    return residuals;
}

/// Gives the level of the stations that bear the origin out, if they are a fifth of all, and so are those far below
/// them. Fewer low ones are left to the screening of outliers.
std::optional<double> level_against_low_ones(const std::vector<Residual>& residuals) {
    std::vector<double> agreeing;
    for (const auto& residual : residuals) {
        if (std::abs(residual.log10) <= agreeing_log10) {
            agreeing.push_back(residual.log10);
        }
    }
    if (5 * agreeing.size() < residuals.size()) {
        return std::nullopt;
    }
    const double level = std::min(median_of(agreeing), 0.0);
    const auto low = std::ranges::count_if(
        residuals, [&](const Residual& residual) { return residual.log10 < level - outvoted_doubt_whole; });
    return 5 * low >= std::ssize(residuals) ? std::optional(level) : std::nullopt;
}

}  // namespace

QuietStations::QuietStations(const MapInputs& inputs) {
    const double weight = ramp(inputs.event.magnitude.value_or(0), harmless_magnitude, sizeable_magnitude);
    if (weight == 0 || inputs.observations.stations.empty() || !is_origin_weighed(inputs.event, inputs.settings)) {
        return;
    }
    const auto residuals = residuals_of(
        inputs, Prediction(inputs.event, inputs.settings, source_from_origin(inputs.event, inputs.settings)));
    const bool is_lone = residuals.size() < min_observations_of_size;
    const auto level = is_lone ? std::optional(0.0) : level_against_low_ones(residuals);
    if (!level) {
        return;
    }
    for (const auto& [code, log10] : residuals) {
        const double doubt = weight * (is_lone ? ramp(-log10, lone_doubt_from, lone_doubt_whole)
                                               : ramp(*level - log10, outvoted_doubt_from, outvoted_doubt_whole));
        if (doubt > 0 && !inputs.forced_stations.contains(code)) {
            doubts_[std::string(without_network(code))] = doubt;
        }
    }
}

double QuietStations::doubt_of(const Station& station) const {
    const auto found = doubts_.find(without_network(station.code));
    return found == doubts_.end() ? 0 : found->second;
}

bool QuietStations::leave_out(std::vector<Station>& stations) const {
    bool has_left_out = false;
    for (auto& station : stations) {
        if (station.fault.empty() && doubt_of(station) >= 1) {
            station.fault = "it reads far too low";
            has_left_out = true;
        }
    }
    return has_left_out;
}

std::vector<Warning> QuietStations::warnings() const {
    constexpr double doubt_worth_telling = 0.25;
    std::vector<std::string> codes;
    for (const auto& [code, doubt] : doubts_) {
        if (doubt > doubt_worth_telling) {
            codes.push_back(code);
        }
    }
    return codes.empty() ? std::vector<Warning>()
                         : std::vector{message("stations_far_below", shortened(joined(codes, ", "), 60))};
}

}  // namespace vshake
