#pragma once

// Peaks far from the prediction have three possible causes: a wrong magnitude, a wrong unit and faulty instruments.
// They are weighed together, so that none is blamed for another. docs/method.md has the equations.

#include <array>
#include <map>
#include <string>
#include <string_view>
#include <vector>

#include "grid/mapping/map_inputs.hpp"
#include "grid/prediction/mapped_source.hpp"

namespace vshake {

/// How far one record's accelerations, or its velocity, are believed.
struct Trust {
    double weight = 1;
    double sender_weight = 1;     ///< the highest weight among its sender's values
    bool has_wrong_unit = false;  ///< its sender's unit is likelier wrong than right
};

/// For each of the inputs' stations, in order: its accelerations, and then its velocity.
using TrustByRecord = std::vector<std::array<Trust, 2>>;

/// What the weighing found of one sender, for the warnings.
struct SenderDiagnosis {
    std::string source;
    std::string_view unit_error;              ///< in words; empty unless a wrong unit is likelier than not
    std::map<std::size_t, double> residuals;  ///< by record: the mean of its peaks', at the likeliest magnitude
};

struct WeighedSource {
    MappedSource source;
    TrustByRecord trust;
    std::vector<SenderDiagnosis> senders;
};

/// Gives the likeliest source with its remaining uncertainty, and the trust in each record. If the origin is to be
/// taken as given, every record is trusted in full. Throws NotMappable.
WeighedSource weigh_source(const MapInputs& inputs);

}  // namespace vshake
