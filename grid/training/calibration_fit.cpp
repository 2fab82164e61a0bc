#include "grid/training/calibration_fit.hpp"

#include <fmt/core.h>

#include <Eigen/Cholesky>

#include "core/base/input_error.hpp"
#include "core/base/json.hpp"
#include "core/base/statistics.hpp"
#include "core/domain/station_merge.hpp"
#include "grid/mapping/map_fit.hpp"
#include "grid/prediction/term_field.hpp"

namespace vshake {
namespace {

using Eigen::Index, Eigen::MatrixXd, Eigen::VectorXd;

/// Looser than a map's: with no terms yet, real ground effects look like outliers.
constexpr double gross_outlier_score = 4;
constexpr double min_teaching_weight = 0.9;
constexpr int min_records_of_fault = 3;
/// Between the strongest ground effects seen, about a factor of 4, and the smallest slip of units.
constexpr double min_fault_offset_log10 = 0.75;
/// Before any record is seen, in log10 units. With few events, the adjustments stay near zero.
constexpr double coefficient_sigma = 0.5;
/// Degrees for each factor of ten in weak motion, which scales the priors for intensity.
constexpr double intensity_scale = 1.7;
constexpr auto predictor_count = static_cast<Index>(predictor_names.size());

/// That of the peak which is nearer the others: a wrong gain moves both.
std::optional<double> offset_of_peaks(const Site& site) {
    std::optional<double> offset;
    for (const auto peak : {Quantity::pga, Quantity::pgv}) {
        const auto found = site.readings.find(peak);
        if (found == site.readings.end()) {
            continue;
        }
        const Reading& reading = found->second;
        const double error = reading.leave_one_out ? reading.leave_one_out->error : reading.residual();
        offset = offset && std::abs(*offset) < std::abs(error) ? offset : error;
    }
    return offset;
}

std::vector<FaultyStation> faulty_stations_of(const std::vector<EventEvidence>& events) {
    std::map<std::string, std::pair<int, std::vector<double>>> histories;
    for (const auto& event : events) {
        for (const auto& station : event.stations) {
            auto& [records, offsets] = histories[station.code];
            ++records;
            if (station.offset_log10) {
                offsets.push_back(*station.offset_log10);
            }
        }
    }
    std::vector<FaultyStation> faulty;
    for (const auto& [code, history] : histories) {
        const auto& [records, offsets] = history;
        const int usable = static_cast<int>(offsets.size());
        if (records - usable >= min_records_of_fault && records - usable > usable) {
            faulty.push_back({code, records, std::nullopt});
        } else if (usable >= min_records_of_fault && std::abs(median_of(offsets)) > min_fault_offset_log10) {
            faulty.push_back({code, records, rounded(median_of(offsets), 2)});
        }
    }
    return faulty;
}

/// A station that has moved keeps only the records from its latest place. `events` run from the latest.
std::vector<StationTerm> list_stations(std::vector<EventEvidence>& events) {
    std::map<std::string, StationTerm> by_code;
    for (auto& event : events) {
        std::erase_if(event.stations, [&](const StationEvidence& record) {
            StationTerm& station =
                by_code.try_emplace(record.code, StationTerm{record.code, record.location}).first->second;
            const bool has_moved = distance(on_sphere(station.location), on_sphere(record.location)) > same_station_km;
            station.records += has_moved ? 0 : 1;
            return has_moved;
        });
    }
    if (by_code.size() > max_calibrated_stations) {
        throw InputError("the events",
                         fmt::format("hold {} stations; the limit is {}", by_code.size(), max_calibrated_stations));
    }
    std::vector<StationTerm> stations;
    stations.reserve(by_code.size());
    for (const auto& entry : by_code) {
        stations.push_back(entry.second);
    }
    return stations;
}

/// The unknowns are the coefficients, then the station terms.
MatrixXd prior_precision(const std::vector<StationTerm>& stations) {
    const Index size = predictor_count + std::ssize(stations);
    MatrixXd covariance = coefficient_sigma * coefficient_sigma * MatrixXd::Identity(size, size);
    for (Index i = 0; i < std::ssize(stations); ++i) {
        for (Index j = 0; j <= i; ++j) {
            covariance(predictor_count + i, predictor_count + j) =
                term_covariance(stations[i].location, stations[j].location, i == j);
        }
    }
    return covariance.llt().solve(MatrixXd::Identity(size, size));
}

/// Adds one event to the normal equations, allowing for the errors that its records share.
void add_event(const EventEvidence& event, Quantity quantity, const std::vector<StationTerm>& stations,
               MatrixXd& precision, VectorXd& moments) {
    std::vector<const StationEvidence*> records;
    for (const auto& record : event.stations) {
        if (record.residual[quantity]) {
            records.push_back(&record);
        }
    }
    const FieldModel& model = event.models[quantity];
    const Index count = std::ssize(records);
    MatrixXd covariance =
        (1 - explainable_share) * std::pow(event.station_sigmas[quantity], 2) * MatrixXd::Identity(count, count);
    MatrixXd design = MatrixXd::Zero(count, precision.cols());
    VectorXd residuals(count);
    for (Index i = 0; i < count; ++i) {
        const StationEvidence& record = *records[i];
        residuals(i) = *record.residual[quantity];
        std::ranges::copy(record.predictors, design.row(i).begin());
        design(i, predictor_count +
                      (std::ranges::lower_bound(stations, record.code, {}, &StationTerm::code) - stations.begin())) = 1;
        for (Index j = 0; j <= i; ++j) {
            const double km = distance(on_sphere(record.location), on_sphere(records[j]->location));
            covariance(i, j) += model.tau * model.tau + model.conversion_sigma * model.conversion_sigma +
                                model.phi * model.phi * std::exp(-km / model.correlation_km);
        }
    }
    const MatrixXd weighted = covariance.llt().solve(design).transpose();
    precision += weighted * design;
    moments += weighted * residuals;
}

SourceCalibration calibrate_source(SourceKind kind, std::vector<EventEvidence> events) {
    std::erase_if(events, [kind](const EventEvidence& event) { return event.kind != kind || event.stations.empty(); });
    SourceCalibration source{events.empty() ? ModelSettings().of(kind) : events.front().model};
    source.stations = list_stations(events);
    for (const auto& event : events) {
        source.events.insert(source.events.begin(), format_time(event.time));
    }
    const MatrixXd prior = prior_precision(source.stations);
    for (const auto quantity : all_quantities) {
        MatrixXd precision = prior / (quantity == Quantity::intensity ? intensity_scale * intensity_scale : 1);
        VectorXd moments = VectorXd::Zero(prior.rows());
        for (const auto& event : events) {
            add_event(event, quantity, source.stations, precision, moments);
        }
        const VectorXd solution = precision.llt().solve(moments);
        // Allen's equation was fitted to observed intensities, which converted peaks should not overrule.
        const bool is_adjusted = kind != SourceKind::crustal || quantity != Quantity::intensity;
        for (Index i = 0; i < predictor_count && is_adjusted; ++i) {
            source.adjustments[quantity][i] = rounded(solution(i), 3);
        }
        for (Index i = 0; i < std::ssize(source.stations); ++i) {
            source.stations[i].term[quantity] = rounded(solution(predictor_count + i), 3);
        }
    }
    return source;
}

}  // namespace

EventEvidence evidence_of(MapInputs inputs) {
    // A term is all that sets a station apart, its ground included.
    inputs.settings.calibration = nullptr;
    inputs.settings.site = {};
    // The adjustments are for the magnitudes as the catalogue gives them, and for recorded values alone.
    inputs.settings.origin.trust = "given";
    inputs.settings.ties_spectra_to_peaks = false;
    inputs.settings.outlier_score = gross_outlier_score;
    inputs.observations.reports.clear();
    for (auto& station : inputs.observations.stations) {
        station.vs30_m_s.reset();
    }
    const MapFit fit = fit_quantities(std::move(inputs), all_quantities);
    const ModelChoice& choice = fit.prediction.choice();
    const SourceKind kind = choice.main_kind();
    EventEvidence evidence{fit.inputs.event.time};
    if (choice.calibrated_weight(kind) >= min_teaching_weight) {
        evidence.kind = kind;
        evidence.model = choice.models(kind).model_of(Quantity::pga).id;
    }
    for (const auto quantity : all_quantities) {
        evidence.models[quantity] = fit.posteriors.at(quantity).model();
        evidence.station_sigmas[quantity] = fit.prediction.station_sigma(quantity, {});
    }
    for (const auto& site : fit.sites) {
        if (site.rejection && site.rejection->code != "fault") {
            continue;
        }
        const double distance_km = choice.models(kind).model_of(Quantity::pga).distance_km(site.distances);
        StationEvidence station{
            site.label(), site.location,
            predictors_of(kind, fit.prediction.size(), distance_km, regional_pattern(site.location))};
        station.offset_log10 = site.rejection ? std::nullopt : offset_of_peaks(site);
        for (const auto& [quantity, reading] : site.readings) {
            station.residual[quantity] = reading.rejection ? std::nullopt : std::optional(reading.departure());
        }
        evidence.stations.push_back(std::move(station));
    }
    return evidence;
}

Calibration calibrate(std::vector<EventEvidence> events) {
    std::ranges::stable_sort(events, std::greater<>(), &EventEvidence::time);
    const std::vector<FaultyStation> faulty = faulty_stations_of(events);
    for (auto& event : events) {
        std::erase_if(event.stations, [&](const StationEvidence& station) {
            return (!station.residual[Quantity::pga] && !station.residual[Quantity::pgv]) ||
                   std::ranges::count(faulty, station.code, &FaultyStation::code) > 0;
        });
    }
    return {calibrate_source(SourceKind::small_vrancea, events), calibrate_source(SourceKind::crustal, events), faulty};
}

}  // namespace vshake
