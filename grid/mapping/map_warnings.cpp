#include "grid/mapping/map_warnings.hpp"

#include <fmt/format.h>

#include <functional>
#include <map>
#include <set>

#include "core/base/statistics.hpp"
#include "core/base/text.hpp"
#include "core/domain/station_merge.hpp"
#include "core/models/constantin_2021.hpp"
#include "grid/mapping/sites.hpp"

namespace vshake {
namespace {

void warn_of_kind(const Event& event, std::vector<Warning>& warnings) {
    if (event.kind == EventKind::exercise) {
        warnings.push_back(message("exercise"));
    } else if (event.kind == EventKind::scenario) {
        warnings.push_back(message("scenario"));
    }
}

void warn_of_missing_data(const MapFit& fit, std::vector<Warning>& warnings) {
    const auto uses = [&](auto&& holds) {
        return std::ranges::any_of(fit.sites, [&](const Site& site) { return site.is_used() && holds(site); });
    };
    if (!uses([](const Site& site) { return !site.is_public() && !site.finding; })) {
        if (uses([](const Site& site) { return site.finding.has_value(); })) {
            warnings.push_back(message("only_findings"));
        } else {
            warnings.push_back(uses(std::mem_fn(&Site::is_public)) ? message("only_public_reports")
                                                                   : message("no_observations"));
        }
        return;
    }
    if (fit.posteriors.at(Quantity::pga).sites().size() == 0) {
        warnings.push_back(message("no_pga_observations"));
    }
    if (fit.posteriors.at(Quantity::pgv).sites().size() == 0) {
        warnings.push_back(message("no_pgv_observations"));
    }
}

void warn_of_lost_stations(const MapFit& fit, std::vector<Warning>& warnings) {
    std::map<std::string, std::vector<std::string>> reasons_by_code;
    std::size_t stations = 0;
    std::size_t used = 0;
    for (const auto& site : fit.sites) {
        if (!site.station || site.station->is_lower_bound()) {
            continue;
        }
        ++stations;
        used += site.is_used() ? 1 : 0;
        if (const auto why = site.why_not_used()) {
            reasons_by_code[why->code].push_back(why->reason);
        }
    }
    if (2 * used < stations && !reasons_by_code.empty()) {
        const auto commonest =
            std::ranges::max_element(reasons_by_code, {}, [](const auto& entry) { return entry.second.size(); });
        warnings.push_back(message("most_stations_rejected", used, stations, commonest->second.front()));
    }
}

/// Outliers count too: a gross error can make screening drop most of the stations.
void warn_of_disagreement(const MapFit& fit, std::vector<Warning>& warnings) {
    std::vector<double> residuals;
    for (const auto& site : fit.sites) {
        if (const auto found = site.readings.find(Quantity::pgv);
            found != site.readings.end() && found->second.leave_one_out) {
            residuals.push_back(found->second.residual());
        }
    }
    if (residuals.empty()) {
        return;
    }
    // A few stations far above may be the first sign of a larger earthquake. Those far below have their own warning.
    if (const double offset = median_of(residuals); (residuals.size() < 4 ? offset : std::abs(offset)) > 0.75) {
        warnings.push_back(
            message("magnitude_disagrees", std::pow(10.0, std::abs(offset)), offset > 0 ? "above" : "below"));
    }
}

void warn_of_observations(const MapFit& fit, std::vector<Warning>& warnings) {
    const auto count = [&](auto&& holds) { return std::ranges::count_if(fit.sites, holds); };
    if (const auto beyond = count([&](const Site& site) {
            return !fit.prediction.covers(site.location, site.distances) && site.is_used();
        })) {
        warnings.push_back(message("observations_beyond_range", beyond));
    }
    if (const auto outside = count([&](const Site& site) {
            return site.station && site.is_used() && is_converted_outside_range(fit, site);
        })) {
        warnings.push_back(message("conversion_outside_range", outside));
    }
    if (const auto biased = count([&](const Site& site) {
            return site.is_used() &&
                   site.readings.at(Quantity::intensity).bias_sigma > fit.inputs.settings.report_bias_sigma / 4;
        })) {
        warnings.push_back(message("reports_discounted", biased));
    }
    if (const auto cut =
            count([](const Site& site) { return site.station && site.station->peak_state == PeakState::at_least; })) {
        warnings.push_back(message("stations_cut_off", cut));
    }
    if (count([](const Site& site) { return site.is_public() && site.is_used(); }) > 0) {
        warnings.push_back(message("public_reports"));
    }
    if (const auto findings = count([](const Site& site) { return site.finding.has_value(); })) {
        warnings.push_back(message("findings", findings));
    }
    if (fit.pool_size_km) {
        warnings.push_back(message("reports_pooled", count([](const Site& site) { return site.pool.has_value(); }),
                                   *fit.pool_size_km));
    }
}

/// Says what is wrong with a sender's units; nothing if they seem right.
std::string unit_fault_of(const SenderDiagnosis& sender, const std::vector<double>& residuals) {
    constexpr double beyond_any_earthquake_log10 = 1.3;
    constexpr double fifty_times_too_low_log10 = -1.7;
    const double level = median_of(residuals);
    if (!sender.unit_error.empty() ||
        (level <= beyond_any_earthquake_log10 && std::ranges::max(residuals) >= fifty_times_too_low_log10)) {
        return std::string(sender.unit_error);
    }
    return fmt::format("the peaks are about {:.0f} times {} what the likeliest magnitude gives",
                       std::pow(10.0, std::abs(level)), level < 0 ? "below" : "above");
}

}  // namespace

std::vector<Warning> warnings_of(const WeighedSource& weighed, const std::vector<Station>& records) {
    constexpr std::size_t max_senders_named = 3;
    std::vector<std::string> sentences;
    double least_weight = 1;  // of the best value of any sender whose units are in doubt
    std::map<std::string_view, bool> is_low_by_code;
    std::set<std::pair<double, std::string>> levels;
    for (const auto& sender : weighed.senders) {
        std::vector<double> residuals;
        for (const auto& entry : sender.residuals) {
            residuals.push_back(entry.second);
        }
        const std::string fault = residuals.empty() ? "" : unit_fault_of(sender, residuals);
        if (!fault.empty() && sentences.size() < max_senders_named) {
            sentences.push_back(
                fmt::format("At the stations {}, {}.",
                            sender.source.empty() ? "that name no source" : "from " + in_quotes(sender.source), fault));
        }
        for (const auto& [record, residual] : sender.residuals) {
            const auto [accelerations, velocity] = weighed.trust[record];
            const bool is_doubted = std::min(accelerations.weight, velocity.weight) < 0.5;
            least_weight = fault.empty()
                               ? least_weight
                               : std::min({least_weight, accelerations.sender_weight, velocity.sender_weight});
            is_low_by_code.try_emplace(without_network(records[record].code), true).first->second &=
                is_doubted && fault.empty() && residual < 0;
        }
        if (sender.unit_error.empty() && residuals.size() >= 3) {
            levels.emplace(median_of(residuals), sender.source);
        }
    }
    std::vector<Warning> warnings;
    if (!sentences.empty()) {
        constexpr std::array<Phrase, 3> outcomes{{{"au fost lăsate deoparte", "the values in doubt are left out"},
                                                  {"contează mai puțin", "the values in doubt count for less"},
                                                  {"sunt folosite ca atare", "the values are used as given"}}};
        warnings.push_back(message("unit_suspect", joined(sentences, " "),
                                   outcomes.at(least_weight == 0 ? 0 : (least_weight < 1 ? 1 : 2))));
    }
    if (const double gap = levels.empty() ? 0 : levels.rbegin()->first - levels.begin()->first; gap > 0.7) {
        warnings.push_back(message("senders_disagree", in_quotes(levels.rbegin()->second), std::pow(10.0, gap),
                                   in_quotes(levels.begin()->second)));
    }
    std::vector<std::string> low_codes;
    for (const auto& [code, is_low] : is_low_by_code) {
        if (is_low) {
            low_codes.emplace_back(code);
        }
    }
    // A few dead stations among many are no reason to doubt a map.
    if (!low_codes.empty() && 3 * low_codes.size() >= is_low_by_code.size()) {
        warnings.push_back(message("stations_far_below", shortened(joined(low_codes, ", "), 60)));
    }
    return warnings;
}

bool is_converted_outside_range(const MapFit& fit, const Site& site) {
    return !uses_j_s(*site.station, fit.inputs.settings) &&
           fit.prediction.choice().main_kind() != SourceKind::crustal &&
           !constantin_2021::is_in_fitted_range(site.readings.at(Quantity::intensity).observed);
}

std::vector<Warning> warnings_of(const MapFit& fit) {
    std::vector<Warning> warnings;
    if (fit.inputs.status == MapStatus::cancelled) {
        warnings.push_back(message("cancelled"));
    }
    warn_of_kind(fit.inputs.event, warnings);
    if (std::ranges::any_of(fit.inputs.observations.stations, &Station::may_still_change)) {
        warnings.push_back(message("still_growing"));
    }
    std::ranges::move(source_warnings(fit.inputs.event, fit.prediction.mapped(), fit.inputs.settings),
                      std::back_inserter(warnings));
    warnings.insert(warnings.end(), fit.warnings.begin(), fit.warnings.end());
    warn_of_disagreement(fit, warnings);
    warn_of_lost_stations(fit, warnings);
    warn_of_missing_data(fit, warnings);
    warnings.insert(warnings.end(), fit.prediction.warnings().begin(), fit.prediction.warnings().end());
    warn_of_observations(fit, warnings);
    if (fit.inputs.settings.site.raster_file.empty()) {
        warnings.push_back(message("no_site_term"));
    }
    return warnings;
}

}  // namespace vshake
