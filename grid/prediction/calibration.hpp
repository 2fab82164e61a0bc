#pragma once

// What past small earthquakes taught: adjustments to the published models, and a term for each station.

#include <array>
#include <optional>
#include <string>
#include <vector>

#include "core/base/json_fwd.hpp"
#include "grid/prediction/source_models.hpp"

namespace vshake {

inline constexpr std::array calibrated_kinds{SourceKind::small_vrancea, SourceKind::crustal};
inline constexpr std::size_t max_calibrated_stations = 1000;

/// An adjustment is the sum of each coefficient times its predictor.
inline constexpr std::array<std::string_view, 5> predictor_names{"constant", "magnitude", "log_distance", "depth",
                                                                 "regional_pattern"};
using Predictors = std::array<double, predictor_names.size()>;

/// Each is centred on the data and held to its range, so that no trend runs on past the evidence.
Predictors predictors_of(SourceKind kind, const SourceSize& size, double distance_km, double pattern);

/// How far a station reads above the adjusted model, in field units, shrunk by how few its records are.
struct StationTerm {
    std::string code;
    Location location;
    int records = 0;
    ByQuantity<double> term;
};

struct SourceCalibration {
    std::string model;                ///< the id of the model that it adjusts; with any other model, it is not used
    std::vector<std::string> events;  ///< the origin times of the earthquakes that it was fitted to
    ByQuantity<Predictors> adjustments;
    std::vector<StationTerm> stations;
};

/// Dead or mis-scaled in most of its records. It has no term.
struct FaultyStation {
    std::string code;
    int records = 0;
    std::optional<double> offset_log10;  ///< of its peaks from its neighbours'; absent if it gave no usable value

    /// "dead" or "mis_scaled"
    std::string_view fault() const;
};

struct Calibration {
    SourceCalibration small_vrancea;
    SourceCalibration crustal;
    std::vector<FaultyStation> faulty_stations;

    const SourceCalibration& of(SourceKind kind) const { return kind == SourceKind::crustal ? crustal : small_vrancea; }
};

Json to_json(const Calibration& calibration);
/// Throws InputError naming the first bad field.
Calibration calibration_from_json(const Json& json);

/// The JSON with a line for each station, for a file.
std::string to_file_text(const Calibration& calibration);

}  // namespace vshake
