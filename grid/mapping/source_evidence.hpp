#pragma once

// What the observations say of the size of the earthquake.

#include <array>
#include <optional>
#include <string>
#include <vector>

#include "grid/mapping/map_inputs.hpp"

namespace vshake {

/// The medians of observed less predicted, if the earthquake had one trial magnitude.
struct Misfit {
    std::optional<double> pga_log10;
    std::optional<double> pgv_log10;
};

/// The magnitudes at which the predictions are made. They include the two at which the models change.
inline constexpr std::array trial_magnitudes{2.0, 3.0, 3.7, 4.5, 5.2, 5.8, 6.4, 7.0, 7.6, 8.2};

template <typename Value>
using ByTrial = std::array<Value, trial_magnitudes.size()>;

/// The stations from one sender, which share their units.
struct StationGroup {
    std::string source;
    std::size_t count = 0;
    ByTrial<Misfit> misfits;
};

struct SourceEvidence {
    std::vector<StationGroup> groups;
    std::size_t report_count = 0;
    ByTrial<double> report_misfits{};  ///< in degrees
};

/// Fewer stations, or fewer reports, than this do not revise a magnitude.
inline constexpr std::size_t min_observations_of_size = 3;

/// True for a station that is near enough, and has a peak that is sound and final.
bool is_evidence_of_size(const Station& station, const MapInputs& inputs);

/// Sets a sample of the observations against the prediction at each trial magnitude. It takes medians, so a few
/// faulty stations do no harm. Throws NotMappable.
SourceEvidence source_evidence(const MapInputs& inputs);

}  // namespace vshake
