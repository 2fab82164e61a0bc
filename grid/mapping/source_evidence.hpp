#pragma once

// What the observations say of the size of the earthquake, sender by sender.

#include <array>
#include <optional>
#include <string>
#include <vector>

#include "grid/mapping/map_inputs.hpp"
#include "grid/prediction/prediction.hpp"

namespace vshake {

/// The magnitudes at which the predictions are made. They include the two at which the models change.
inline constexpr std::array trial_magnitudes{2.0, 3.0, 3.7, 4.5, 5.2, 5.8, 6.4, 7.0, 7.6, 8.2};

/// A value that depends on the magnitude.
struct ByMagnitude {
    std::array<double, trial_magnitudes.size()> at_trials{};

    double at(double magnitude) const;
};

/// Arrays of two hold PGA's value, and then PGV's.
inline constexpr std::array weighed_peaks{Quantity::pga, Quantity::pgv};

/// One sender's PGAs, or its PGVs, in log10 units.
struct PeakEvidence {
    struct Value {
        std::size_t record = 0;  ///< its index among the stations of the inputs
        double residual = 0;
        double distance_weight = 0;  ///< from 0 to 1; less for a far station
    };

    std::vector<Value> values;
    /// How much of an independent instrument each value counts as, on average. It is a half if the station has both
    /// peaks, and less if other senders report the same instrument.
    double share_of_instrument = 0;
    ByMagnitude rise;  ///< the prediction at each magnitude, less the one that the residuals refer to
};

struct SenderEvidence {
    std::string source;
    std::vector<std::size_t> records;  ///< all with final peaks, however far
    std::array<PeakEvidence, 2> peaks;
    std::vector<double> ratios;  ///< PGA's residual less PGV's, where a station has both
};

struct SourceEvidence {
    std::vector<SenderEvidence> senders;
    std::size_t instrument_count = 0;
    std::size_t report_count = 0;
    ByMagnitude report_misfit;  ///< the median of observed less predicted, in degrees
    // Far observations share an error. These are its mean sigmas over the stations and over the reports, in degrees.
    double stations_far_sigma = 0;
    double reports_far_sigma = 0;
};

/// Fewer instruments, or fewer reports, than this do not revise a magnitude.
inline constexpr std::size_t min_observations_of_size = 3;

/// Compares the observations within 400 km with that prediction. Lower bounds and the public's answers are left out.
SourceEvidence source_evidence(const MapInputs& inputs, const Prediction& prediction);

}  // namespace vshake
