#include "grid/training/fault_trial.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <random>
#include <string_view>

#include "core/base/input_error.hpp"
#include "core/base/json.hpp"
#include "core/domain/station_merge.hpp"
#include "grid/mapping/error_tally.hpp"
#include "grid/mapping/shake_map.hpp"
#include "grid/numerics/parallel.hpp"

namespace vshake {
namespace {

enum class Fault { dead, clipped, wrong_units, repeats, only_nearest, only_farthest };
constexpr std::array<std::string_view, 6> fault_names{"dead",    "clipped",      "wrong_units",
                                                      "repeats", "only_nearest", "only_farthest"};
constexpr std::size_t least_maps = 1000;
constexpr double max_trial_nodes = 60'000;

void scale_peaks(Station& station, double pga_factor, double pgv_factor) {
    for (const auto quantity : motion_quantities) {
        if (auto& value = station.motion[quantity]) {
            *value *= quantity == Quantity::pgv ? pgv_factor : pga_factor;
        }
    }
}

/// `stations` are the nearest first. Half of the trials keep only 2-12 of them, as in the first minute.
std::vector<Station> with_fault(std::vector<Station> stations, Fault fault, std::mt19937& random) {
    const auto between = [&](double min, double max) { return std::uniform_real_distribution(min, max)(random); };
    const auto keep = [&](std::size_t min, std::size_t max) {
        stations.resize(std::min(stations.size(), min + random() % (max - min + 1)));
    };
    if (fault == Fault::only_nearest || fault == Fault::only_farthest) {
        std::reverse(stations.begin(), fault == Fault::only_farthest ? stations.end() : stations.begin());
        keep(1, 8);
        return stations;
    }
    std::ranges::shuffle(stations, random);
    if (random() % 2 == 0) {
        keep(2, 12);
    }
    const auto struck = std::min(
        stations.size(), static_cast<std::size_t>(std::ceil(between(0.1, 1.3) * static_cast<double>(stations.size()))));
    if (fault == Fault::repeats) {
        const double factor = random() % 2 == 0 ? 100 : 0.01;
        scale_peaks(stations.front(), factor, factor);
        for (const char* source : {"a second sender", "a third sender"}) {
            stations.emplace_back(Station(stations.front())).source = source;
        }
        return stations;
    }
    // PGA in %g, m/s2 or g, and PGV in m/s, each read as centimetres; and the reverse.
    constexpr std::array<std::array<double, 2>, 6> slips{
        {{1 / 9.81, 1}, {0.01, 0.01}, {1 / 981.0, 0.01}, {1, 0.01}, {9.81, 1}, {1, 100}}};
    const auto [pga_slip, pgv_slip] = slips.at(random() % slips.size());
    const auto pga_of = [](const Station& station) { return station.motion[Quantity::pga].value_or(1); };
    const double full_scale = pga_of(std::ranges::max(stations, {}, pga_of)) / between(3, 30);
    for (Station& station : std::span(stations).first(struck)) {
        if (fault == Fault::wrong_units) {
            station.source = "a sender in other units";
            scale_peaks(station, pga_slip, pgv_slip);
        } else {
            const double factor =
                fault == Fault::dead ? std::pow(10.0, -between(1, 3)) : std::min(1.0, full_scale / pga_of(station));
            scale_peaks(station, factor, factor);
        }
    }
    return stations;
}

struct TrialMap {
    double highest = 0;
    std::vector<int> levels;  ///< of the country's verdict, and then of each county's
    ErrorTally at_reports;
};

/// One event on a coarse grid, with its reports held back.
class TrialEvent {
public:
    TrialEvent(MapInputs inputs, std::vector<Place> places) : inputs_(std::move(inputs)), places_(std::move(places)) {
        Lattice& grid = inputs_.settings.grid;
        const int factor = static_cast<int>(std::ceil(std::sqrt(static_cast<double>(grid.size()) / max_trial_nodes)));
        grid = {grid.west_lon, grid.north_lat, grid.step_arcsec * factor, std::max((grid.columns - 1) / factor + 1, 2),
                std::max((grid.rows - 1) / factor + 1, 2)};
        const Location epicentre = inputs_.event.hypocentre.location;
        // The epicentre counts as a place, so that an earthquake abroad has a verdict too.
        places_.push_back({.name = "the epicentre", .location = epicentre});
        stations_ = merge_sources(inputs_.observations.stations);
        std::erase_if(stations_, [](const Station& station) { return !station.fault.empty(); });
        std::ranges::stable_sort(stations_, {},
                                 [&](const Station& one) { return geodesic_km(one.location, epicentre); });
        reports_ = std::exchange(inputs_.observations, {}).reports;
    }

    const std::vector<Station>& stations() const { return stations_; }

    TrialMap map_from(std::vector<Station> stations) const {
        MapInputs inputs = inputs_;
        inputs.observations.stations = std::move(stations);
        const ShakeMap map = build_map(std::move(inputs), places_);
        const Field& intensity = map.fields.at(Quantity::intensity);
        const VerdictBasis basis =
            map.verdict_basis.value_or(verdict_basis(map.lattice(), intensity, nullptr, places_));
        TrialMap result{std::ranges::max(intensity.value), {0}};
        for (const auto& entry : basis.counties) {
            result.levels.push_back(static_cast<int>(entry.second.level));
        }
        result.levels.front() = std::ranges::max(result.levels);
        for (const auto& report : reports_) {
            if (report.fault.empty() && map.lattice().bounds().contains(report.location)) {
                result.at_reports.add(report.intensity - interpolate(map.lattice(), intensity.value, report.location),
                                      interpolate(map.lattice(), intensity.sigma, report.location));
            }
        }
        return result;
    }

private:
    MapInputs inputs_;
    std::vector<Place> places_;
    std::vector<Station> stations_;
    std::vector<Report> reports_;
};

bool is_two_levels_below(const TrialMap& map, const TrialMap& other) {
    return !std::ranges::equal(map.levels, other.levels, [](int own, int others) { return own > others - 2; });
}

struct FaultTally {
    int false_all_clears = 0;
    int false_county_all_clears = 0;
    int below_origin = 0;
    int false_alarms = 0;
    ErrorTally highest;
    ErrorTally at_reports;
};

}  // namespace

Json fault_trial(const std::vector<MapInputs>& events, const std::vector<Place>& places) {
    std::vector<const MapInputs*> usable;
    for (const auto& inputs : events) {
        if (inputs.event.magnitude && TrialEvent(inputs, {}).stations().size() >= 3) {
            usable.push_back(&inputs);
        }
    }
    if (usable.empty()) {
        throw InputError("the folders", "hold no event with a magnitude and three stations");
    }
    const std::size_t draws = 1 + least_maps / (usable.size() * fault_names.size());
    std::array<FaultTally, fault_names.size()> tallies;
    for (const MapInputs* inputs : usable) {
        const TrialEvent event(*inputs, places);
        const TrialMap of_origin = event.map_from({});
        const TrialMap sound = event.map_from(event.stations());
        std::vector<TrialMap> maps(draws * tallies.size());
        parallel_for(maps.size(), [&](std::size_t i) {
            std::mt19937 random(i + inputs->event.time.time_since_epoch().count());
            maps[i] = event.map_from(with_fault(event.stations(), static_cast<Fault>(i / draws), random));
        });
        for (std::size_t i = 0; i < maps.size(); ++i) {
            FaultTally& tally = tallies.at(i / draws);
            tally.false_all_clears += maps[i].levels.front() <= sound.levels.front() - 2 ? 1 : 0;
            tally.false_county_all_clears += is_two_levels_below(maps[i], sound) ? 1 : 0;
            tally.below_origin += is_two_levels_below(maps[i], of_origin) ? 1 : 0;
            tally.false_alarms += maps[i].levels.front() >= sound.levels.front() + 2 ? 1 : 0;
            tally.highest.add(sound.highest - maps[i].highest, 0);
            tally.at_reports.add(maps[i].at_reports);
        }
    }
    Json rows = Json::array();
    for (std::size_t fault = 0; fault < tallies.size(); ++fault) {
        const FaultTally& tally = tallies.at(fault);
        rows.push_back({{"fault", fault_names.at(fault)},
                        {"maps", tally.highest.count()},
                        {"false_all_clears", tally.false_all_clears},
                        {"false_county_all_clears", tally.false_county_all_clears},
                        {"below_origin", tally.below_origin},
                        {"false_alarms", tally.false_alarms},
                        {"highest_intensity_rms_error", tally.highest.to_json().at("rms_error")},
                        {"reports", tally.at_reports.to_json()}});
    }
    return rows;
}

}  // namespace vshake
