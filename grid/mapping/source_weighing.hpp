#pragma once

// Peaks far from the prediction have two possible causes, a wrong magnitude and a wrong unit. They are weighed
// together, so that neither is blamed for the other. docs/method.md has the equations.

#include <vector>

#include "grid/mapping/source_evidence.hpp"
#include "grid/prediction/mapped_source.hpp"

namespace vshake {

struct WeighedSource {
    MappedSource source;
    /// One `unit_suspect`, if some sender's peaks are likelier to be in the wrong unit than not; else empty.
    std::vector<Warning> unit_warnings;
};

/// Weighs the given magnitude against the observations, and gives the likeliest source with the doubt that remains.
/// An origin that is to be taken as given stays so, and only its units are checked. Throws NotMappable.
WeighedSource weigh_source(const MapInputs& inputs);

}  // namespace vshake
