#pragma once

// Peaks far from the prediction have three possible causes: a wrong magnitude, a wrong unit and faulty instruments.
// They are weighed together, so that none is blamed for another. docs/method.md has the equations.

#include <array>
#include <vector>

#include "grid/mapping/map_inputs.hpp"
#include "grid/prediction/mapped_source.hpp"

namespace vshake {

/// How far one record's accelerations, or its velocity, are believed.
struct Trust {
    double weight = 1;
    double sender_weight = 1;  ///< that of the best of its sender's values
    bool has_slipped = false;  ///< its sender's unit is likelier wrong than right
};

/// For each of the inputs' stations, in order: its accelerations, and then its velocity.
using TrustByRecord = std::vector<std::array<Trust, 2>>;

struct WeighedSource {
    MappedSource source;
    TrustByRecord trust;
    std::vector<Warning> warnings;  ///< of the senders and stations that are in doubt
};

/// Gives the likeliest source with the doubt that remains, and the trust in each record. Where the origin is to be
/// taken as given, so are the records, and only the warnings of units are raised. Throws NotMappable.
WeighedSource weigh_source(const MapInputs& inputs);

}  // namespace vshake
