#include "grid/training/validation.hpp"

#include <random>

#include "core/base/json.hpp"
#include "core/domain/station_merge.hpp"
#include "core/models/constantin_2021.hpp"
#include "core/models/registry.hpp"
#include "grid/mapping/map_fit.hpp"
#include "grid/numerics/parallel.hpp"
#include "grid/training/calibration_fit.hpp"

namespace vshake {
namespace {

constexpr int fold_count = 3;

bool is_scored(const Site& site, Quantity quantity) {
    const auto found = site.readings.find(quantity);
    return found != site.readings.end() && found->second.leave_one_out && !found->second.is_inferred;
}

bool is_same_place(Location a, Location b) {
    return distance(on_sphere(a), on_sphere(b)) <= same_station_km;
}

/// Deals the places out in an order drawn from the origin time. Instruments that share a place share a fold, since
/// one would give the other away.
std::vector<int> folds_of(const MapFit& fit) {
    std::mt19937_64 random(fit.inputs.event.time.time_since_epoch().count());
    std::map<std::uint64_t, std::size_t> order;
    for (std::size_t i = 0; i < fit.sites.size(); ++i) {
        order[random()] = i;
    }
    std::vector<int> folds(fit.sites.size(), -1);
    int places = 0;
    for (const auto& entry : order) {
        if (folds[entry.second] >= 0) {
            continue;
        }
        for (std::size_t i = 0; i < folds.size(); ++i) {
            if (folds[i] < 0 && is_same_place(fit.sites[i].location, fit.sites[entry.second].location)) {
                folds[i] = places % fold_count;
            }
        }
        ++places;
    }
    return folds;
}

struct Split {
    std::vector<const Site*> given;
    std::vector<const Site*> withheld;
};

/// `origin_alone` is absent for an event with no magnitude.
void score_stations(const MapFit& fit, const std::optional<Prediction>& origin_alone, Tallies& tallies) {
    for (const auto& site : fit.sites) {
        for (const auto& [quantity, reading] : site.readings) {
            if (!reading.leave_one_out || reading.is_inferred) {
                continue;
            }
            tallies[{quantity, Trial::leave_one_out}].add(reading.leave_one_out->error, reading.leave_one_out->sigma);
            if (origin_alone) {
                const FieldModel model = origin_alone->field_model(quantity);
                tallies[{quantity, Trial::prediction}].add(
                    reading.observed - origin_alone->at(quantity, *site.station),
                    std::hypot(std::hypot(model.tau, model.phi), model.conversion_sigma, reading.sigma));
            }
        }
    }
}

void score_withheld(MapInputs inputs, const Split& split, Trial trial, Tallies& tallies) {
    inputs.observations = {};
    for (const Site* site : split.given) {
        inputs.observations.stations.push_back(*site->station);
    }
    const MapFit fit = fit_quantities(std::move(inputs), motion_quantities);
    for (const Site* site : split.withheld) {
        for (const auto quantity : motion_quantities) {
            if (is_scored(*site, quantity)) {
                const Estimate map = fit.at(quantity, site->location);
                tallies[{quantity, trial}].add(site->readings.at(quantity).observed - map.value, map.sigma);
            }
        }
    }
}

/// The baseline takes the origin as given.
Prediction baseline_of(const MapFit& fit) {
    MapSettings settings = fit.inputs.settings;
    settings.origin.trust = "given";
    const Event& event = fit.inputs.event;
    return {event, settings,
            source_of_magnitude(event.magnitude.value_or(fit.prediction.mapped().magnitude), event, settings)};
}

/// Its sigmas are fixed, so that the baseline does not move with the settings.
void score_plain_kriging(const Prediction& prediction, const Split& split, Quantity peak, Tallies& tallies) {
    const double magnitude = prediction.size().magnitude;
    const FieldModel model{weak_motion_share(magnitude) > 0 ? 0.6 : 0.3, 0.28, 60, 0.18, 0};
    const GroundMotionModel& published =
        model_named(prediction.choice().main_kind() == SourceKind::crustal ? "allen_2012" : "sorensen_2010");
    const auto residual = [&](const Site& site) {
        const double intensity =
            published.median(Quantity::intensity, prediction.model_source(prediction.choice().main_kind()),
                             {published.distance_km(prediction.source().distances_to(site.location)), site.location});
        const auto& relation = peak == Quantity::pga ? constantin_2021::pga : constantin_2021::pgv;
        return site.readings.at(peak).observed - relation.log10_peak_from_intensity(intensity);
    };
    std::vector<Sample> samples;
    for (const Site* site : split.given) {
        if (is_scored(*site, peak)) {
            samples.push_back({site->location, residual(*site), model.local_sigma, true});
        }
    }
    const Posterior posterior(model, samples, INFINITY);
    for (const Site* site : split.withheld) {
        if (is_scored(*site, peak)) {
            const Estimate shift = posterior.at(site->location);
            tallies[{peak, Trial::plain_kriging}].add(residual(*site) - shift.value, shift.sigma);
        }
    }
}

void score_reports(const MapFit& fit, const std::optional<Prediction>& origin_alone, const std::vector<Report>& reports,
                   Tallies& tallies) {
    const auto error_of = [](const Report& report, double expected) {
        return report.intensity - std::clamp(expected, 1.0, 12.0);
    };
    for (const auto& report : reports) {
        if (!report.fault.empty() || fit.prediction.source().distances_to(report.location).epicentral_km >
                                         fit.inputs.settings.max_observation_distance_km) {
            continue;
        }
        if (origin_alone) {
            tallies[{Quantity::intensity, Trial::reports_from_origin}].add(
                error_of(report, origin_alone->at(Quantity::intensity, report.location)),
                std::sqrt(origin_alone->field_model(Quantity::intensity).prior_variance()));
        }
        if (fit.posteriors.at(Quantity::intensity).sites().size() > 0) {
            const Estimate map = fit.at(Quantity::intensity, report.location);
            tallies[{Quantity::intensity, Trial::reports_from_stations}].add(error_of(report, map.value), map.sigma);
        }
    }
}

std::shared_ptr<const Calibration> calibration_without(std::vector<EventEvidence> events,
                                                       const std::vector<const Site*>& sites) {
    for (auto& event : events) {
        std::erase_if(event.stations, [&](const StationEvidence& station) {
            return std::ranges::any_of(
                sites, [&](const Site* site) { return is_same_place(site->location, station.location); });
        });
    }
    return std::make_shared<Calibration>(calibrate(std::move(events)));
}

void score_folds(const MapFit& fit, const std::vector<EventEvidence>* others, Tallies& tallies) {
    const std::vector<int> folds = folds_of(fit);
    const Prediction baseline = baseline_of(fit);
    for (int fold = 0; fold < fold_count; ++fold) {
        Split split;
        for (std::size_t i = 0; i < folds.size(); ++i) {
            (folds[i] == fold ? split.withheld : split.given).push_back(&fit.sites[i]);
        }
        if (split.withheld.empty() || std::ranges::none_of(split.given, &Site::is_used)) {
            continue;
        }
        score_withheld(fit.inputs, split, Trial::withheld, tallies);
        score_plain_kriging(baseline, split, Quantity::pga, tallies);
        score_plain_kriging(baseline, split, Quantity::pgv, tallies);
        if (others != nullptr) {
            MapInputs inputs = fit.inputs;
            inputs.settings.calibration = calibration_without(*others, split.withheld);
            score_withheld(std::move(inputs), split, Trial::new_site, tallies);
        }
    }
}

/// `others` is null unless cross-validating.
EventValidation validate_event(MapInputs inputs, const std::vector<EventEvidence>* others) {
    if (others != nullptr) {
        inputs.settings.calibration = calibration_without(*others, {});
    }
    const std::vector<Report> reports = std::exchange(inputs.observations.reports, {});
    const MapFit fit = fit_quantities(std::move(inputs), all_quantities);
    EventValidation result{fit.inputs.event, fit.prediction.choice().main_kind()};
    if (const auto& calibration = fit.inputs.settings.calibration) {
        result.is_in_calibration =
            std::ranges::count(calibration->of(result.kind).events, format_time(result.event.time)) > 0;
    }
    const auto origin_alone =
        fit.inputs.event.magnitude ? std::optional(Prediction(fit.inputs.event, fit.inputs.settings)) : std::nullopt;
    score_stations(fit, origin_alone, result.tallies);
    score_folds(fit, others, result.tallies);
    score_reports(fit, origin_alone, reports, result.tallies);
    return result;
}

}  // namespace

Json figures_of(const Tallies& tallies) {
    Json json = Json::object();
    for (const auto& [key, tally] : tallies) {
        json[std::string(info_of(key.first).name)][std::string(name_of(key.second))] = tally.to_json();
    }
    return json;
}

std::string_view name_of(Trial trial) {
    constexpr std::array<std::string_view, 7> names{
        "prediction",          "leave_one_out",        "withheld", "new_site", "plain_kriging",
        "reports_from_origin", "reports_from_stations"};
    return names.at(static_cast<std::size_t>(trial));
}

std::vector<EventValidation> validate_events(const std::vector<MapInputs>& events, bool cross_validate) {
    std::vector<EventEvidence> evidence;
    if (cross_validate) {
        std::ranges::transform(events, std::back_inserter(evidence), evidence_of);
    }
    std::vector<EventValidation> results(events.size());
    parallel_for(events.size(), [&](std::size_t i) {
        std::vector<EventEvidence> others = evidence;
        std::erase_if(others, [&](const EventEvidence& other) { return other.time == events[i].event.time; });
        results[i] = validate_event(events[i], cross_validate ? &others : nullptr);
    });
    return results;
}

Json to_json(const std::vector<EventValidation>& events) {
    std::map<SourceKind, Tallies> totals;
    Json list = Json::array();
    for (const auto& result : events) {
        for (const auto& [key, tally] : result.tallies) {
            totals[result.kind][key].add(tally);
        }
        list.push_back({{"id", result.event.id},
                        {"time", format_time(result.event.time)},
                        {"magnitude", or_null(result.event.magnitude)},
                        {"depth_km", result.event.hypocentre.depth_km},
                        {"source", name_of(result.kind)},
                        {"in_calibration", result.is_in_calibration},
                        {"figures", figures_of(result.tallies)}});
    }
    Json json;
    json["summary"] = Json::object();
    for (const auto& [kind, tallies] : totals) {
        json["summary"][std::string(name_of(kind))] = figures_of(tallies);
    }
    json["events"] = std::move(list);
    return json;
}

}  // namespace vshake
