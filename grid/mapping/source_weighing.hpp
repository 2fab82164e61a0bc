#pragma once

// Peaks far from the prediction have two possible causes, a wrong magnitude and a wrong unit. They are weighed
// together, so that neither is blamed for the other. docs/method.md has the equations.

#include <string>
#include <vector>

#include "grid/mapping/quiet_stations.hpp"
#include "grid/mapping/source_evidence.hpp"
#include "grid/prediction/mapped_source.hpp"

namespace vshake {

/// A sender, and which of its values are taken to be in the wrong unit.
struct SuspectSender {
    std::string source;
    bool accelerations = false;
    bool velocities = false;
};

struct WeighedSource {
    MappedSource source;
    std::vector<Warning> warnings;        ///< of the senders and stations that are in doubt
    std::vector<SuspectSender> left_out;  ///< empty if the origin is to be taken as given
    QuietStations quiet;
};

/// Weighs the given magnitude against the observations, and gives the likeliest source with the doubt that remains.
/// An origin that is to be taken as given stays so, and only its units are checked. Throws NotMappable.
WeighedSource weigh_source(const MapInputs& inputs);

/// Takes those values out of the stations. One that has no other peak stays, as faulty. Forced ones stay as they are.
void leave_out(const std::vector<SuspectSender>& senders, MapInputs& inputs);

}  // namespace vshake
